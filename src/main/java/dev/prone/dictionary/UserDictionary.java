package dev.prone.dictionary;

import dev.prone.support.BadInputException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A user's class, found by name and held to the contract that the others keep. */
final class UserDictionary implements Dictionary {
  private final Dictionary own;
  private final List<String> names;
  private final List<String> variables;

  UserDictionary(String className, List<String> variables) {
    this.variables = variables;
    Constructor<? extends Dictionary> constructor = constructorOf(className);
    try {
      own = constructor.newInstance(variables);
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      throw unfit(
          className, "failed on the variables " + Names.some(variables) + ": " + e.getCause(), e);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw unfit(className, "cannot be made (" + e + "); make it public and not abstract", e);
    }
    names = List.copyOf(own.names());
    if (names.isEmpty() || Set.copyOf(names).size() < names.size()) {
      throw new BadInputException(
          "The class '"
              + className
              + "' names its observables ["
              + Names.some(names)
              + "]; give it at least one, and each a name of its own");
    }
  }

  /** The class is not initialised here, so that a configuration can run only dictionaries. */
  static Constructor<? extends Dictionary> constructorOf(String className) {
    try {
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      return Class.forName(
              className, false, loader == null ? Dictionary.class.getClassLoader() : loader)
          .asSubclass(Dictionary.class)
          .getConstructor(List.class);
    } catch (ClassNotFoundException | LinkageError e) {
      throw unfit(
          className,
          "cannot be loaded ("
              + e
              + "); give its full name, and list its jars in the environment variable PRONE_CLASSPATH",
          e);
    } catch (ClassCastException e) {
      throw unfit(
          className, "is no dictionary; make it implement " + Dictionary.class.getName(), e);
    } catch (NoSuchMethodException e) {
      throw unfit(
          className, "needs a public constructor that takes the variables as a List<String>", e);
    }
  }

  private static BadInputException unfit(String className, String problem, Throwable cause) {
    return new BadInputException("The class '" + className + "' " + problem, cause);
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public void lift(double[] state, double[] out, int offset) {
    own.lift(state, out, offset);
  }

  @Override
  public Optional<Readout> readout(int variable) {
    int named = names.indexOf(variables.get(variable));
    return named < 0 ? own.readout(variable) : Optional.of(new Readout(named, 1, 0));
  }
}
