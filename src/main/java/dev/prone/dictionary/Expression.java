package dev.prone.dictionary;

import dev.prone.dictionary.Tokens.Kind;
import dev.prone.dictionary.Tokens.Token;
import dev.prone.support.BadInputException;
import dev.prone.support.Limits;
import dev.prone.support.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Compiles one term by recursive descent.
 *
 * <pre>
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/" | "%") signed}
 * signed  = ("+" | "-") signed | atom ["^" signed]
 * atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
 * </pre>
 */
final class Expression {
  private final Tokens tokens;
  private final @Nullable List<String> variables;
  private int depth;

  private Expression(String text, @Nullable List<String> variables) {
    this.tokens = new Tokens(text);
    this.variables = variables;
  }

  static Formula compile(String text, List<String> variables) {
    return new Expression(text, variables).whole();
  }

  /** Refuses all that {@link #compile} would, but for unknown variables. */
  static void checkSyntax(String text) {
    new Expression(text, null).whole();
  }

  private Formula whole() {
    Formula formula = sum();
    if (tokens.peek().kind() != Kind.END) {
      throw unexpected(tokens.peek(), "an operator, such as *,");
    }
    return formula;
  }

  private Formula sum() {
    return chain(Functions.SUMS, () -> chain(Functions.PRODUCTS, this::signed));
  }

  private Formula chain(Map<String, DoubleBinaryOperator> symbols, Supplier<Formula> operand) {
    List<Formula> operands = new ArrayList<>(List.of(operand.get()));
    List<DoubleBinaryOperator> operators = new ArrayList<>();
    while (tokens.peek().kind() == Kind.SYMBOL && symbols.containsKey(tokens.peek().text())) {
      operators.add(symbols.get(tokens.take().text()));
      operands.add(operand.get());
    }
    return operators.isEmpty()
        ? operands.get(0)
        : new Formula.Chain(
            operands.toArray(Formula[]::new), operators.toArray(DoubleBinaryOperator[]::new));
  }

  /** Every way of nesting passes through here, so here the depth is held. */
  private Formula signed() {
    if (depth++ > Limits.EXPRESSION_DEPTH) {
      throw tokens.fault(
          tokens.peek(), "it nests more than " + Limits.EXPRESSION_DEPTH + " deep; simplify it");
    }
    Formula formula;
    if (tokens.skip("-")) {
      formula = apply(value -> -value, signed());
    } else if (tokens.skip("+")) {
      formula = signed();
    } else {
      Formula base = atom();
      formula = tokens.skip("^") ? apply(Functions::power, base, signed()) : base;
    }
    depth--;
    return formula;
  }

  private Formula atom() {
    if (tokens.skip("(")) {
      Formula inner = sum();
      close();
      return inner;
    }
    Token token = tokens.take();
    return switch (token.kind()) {
      case NUMBER -> number(token);
      case NAME -> tokens.skip("(") ? call(token) : named(token);
      case QUOTED_NAME -> named(token);
      case SYMBOL, END -> throw unexpected(token, "a number, a name or '('");
    };
  }

  private Formula number(Token token) {
    double value = Double.parseDouble(token.text());
    if (Double.isInfinite(value)) {
      throw tokens.fault(token, "the number is too large; keep it below 1e308");
    }
    return state -> value;
  }

  /** A variable hides a constant of the same name. */
  private Formula named(Token token) {
    if (variables == null) {
      return state -> Double.NaN;
    }
    int index = variables.indexOf(token.text());
    if (index >= 0) {
      return new Formula.Variable(index);
    }
    Double constant = Functions.CONSTANTS.get(token.text());
    if (constant != null && token.kind() == Kind.NAME) {
      return state -> constant;
    }
    throw unknown(token, "variable", variables);
  }

  private Formula call(Token name) {
    DoubleUnaryOperator ofOne = Functions.OF_ONE.get(name.text());
    DoubleBinaryOperator ofTwo = Functions.OF_TWO.get(name.text());
    if (ofOne == null && ofTwo == null) {
      throw unknown(name, "function", Functions.NAMES);
    }
    List<Formula> arguments = new ArrayList<>();
    do {
      arguments.add(sum());
    } while (tokens.skip(","));
    close();
    if (ofOne != null && arguments.size() == 1) {
      return apply(ofOne, arguments.get(0));
    } else if (ofTwo != null && arguments.size() == 2) {
      return apply(ofTwo, arguments.get(0), arguments.get(1));
    }
    String wanted = ofOne != null ? "one argument" : "two arguments";
    throw tokens.fault(name, name.text() + " takes " + wanted + ", not " + arguments.size());
  }

  private void close() {
    if (!tokens.skip(")")) {
      throw unexpected(tokens.peek(), "an operator or ')'");
    }
  }

  private static Formula apply(DoubleUnaryOperator function, Formula argument) {
    return state -> function.applyAsDouble(argument.at(state));
  }

  private static Formula apply(DoubleBinaryOperator function, Formula first, Formula second) {
    return state -> function.applyAsDouble(first.at(state), second.at(state));
  }

  private BadInputException unexpected(Token token, String wanted) {
    if (token.kind() == Kind.END) {
      return tokens.fault(token, wanted + " is missing");
    }
    return tokens.fault(
        token,
        wanted
            + " must come before '"
            + token.text()
            + "'. Put a name with spaces or symbols between backticks, as in `flow rate`^2");
  }

  private BadInputException unknown(Token token, String kind, List<String> known) {
    String nearest = Spelling.nearest(token.text(), known).map(Names::quoted).orElse("none");
    return tokens.fault(
        token,
        String.format(
            "there is no %s '%s'; the nearest is %s (of %s)",
            kind, token.text(), nearest, Names.some(known)));
  }
}
