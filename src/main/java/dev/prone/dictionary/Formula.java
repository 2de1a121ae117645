package dev.prone.dictionary;

import java.util.function.DoubleBinaryOperator;

/** A compiled expression. */
interface Formula {
  double at(double[] state);

  /** One of the state's values. */
  record Variable(int index) implements Formula {
    @Override
    public double at(double[] state) {
      return state[index];
    }
  }

  /** Operators applied from left to right: a loop, so that a long sum needs no deep stack. */
  record Chain(Formula[] operands, DoubleBinaryOperator[] operators) implements Formula {
    @Override
    public double at(double[] state) {
      double value = operands[0].at(state);
      for (int i = 0; i < operators.length; i++) {
        value = operators[i].applyAsDouble(value, operands[i + 1].at(state));
      }
      return value;
    }
  }
}
