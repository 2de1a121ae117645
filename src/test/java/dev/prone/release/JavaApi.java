package dev.prone.release;

import static com.tngtech.archunit.core.domain.JavaModifier.ABSTRACT;
import static com.tngtech.archunit.core.domain.JavaModifier.FINAL;
import static com.tngtech.archunit.core.domain.JavaModifier.PROTECTED;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.core.domain.JavaModifier.STATIC;
import static com.tngtech.archunit.core.domain.JavaModifier.SYNTHETIC;
import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.prone.support.Internal;
import java.lang.reflect.Executable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The types and members that a program may use: those that are public and not internal. */
final class JavaApi {
  private JavaApi() {}

  static List<String> list() {
    return list(
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.prone"));
  }

  static List<String> list(JavaClasses classes) {
    return classes.stream().filter(JavaApi::isOffered).flatMap(JavaApi::describe).toList();
  }

  private static boolean isOffered(JavaClass type) {
    return type.getModifiers().contains(PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && !type.getPackage().isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(JavaApi::isOffered).orElse(true);
  }

  private static boolean isOffered(JavaMember member) {
    return (member.getModifiers().contains(PUBLIC) || member.getModifiers().contains(PROTECTED))
        && !member.getModifiers().contains(SYNTHETIC)
        && !member.isAnnotatedWith(Internal.class)
        && member.getOwner().getPackageName().startsWith("dev.prone")
        && !isObjectMethod(member);
  }

  /** Every object has these, whether or not its class declares them. */
  private static boolean isObjectMethod(JavaMember member) {
    String name = member.getFullName().substring(member.getOwner().getName().length());
    return List.of(".toString()", ".hashCode()", ".equals(java.lang.Object)").contains(name);
  }

  private static Stream<String> describe(JavaClass type) {
    List<String> facts = new ArrayList<>();
    facts.add(type.isInterface() ? "is an interface" : "is a class");
    Stream.concat(type.getAllRawSuperclasses().stream(), type.getAllRawInterfaces().stream())
        .filter(parent -> isOffered(parent) && !parent.isEquivalentTo(Object.class))
        .forEach(parent -> facts.add("is a " + parent.getName()));
    if (!type.getModifiers().contains(FINAL) && !type.reflect().isSealed()) {
      // In one line, since a further abstract method breaks every class that a user wrote.
      facts.add("can be extended by writing " + abstractMethods(type));
    }
    Stream.of(type.getConstructors(), type.getAllMethods(), type.getAllFields())
        .<JavaMember>flatMap(members -> members.stream())
        .filter(JavaApi::isOffered)
        .forEach(member -> facts.add("has " + signature(member)));
    return facts.stream().map(fact -> shortened(type.getName() + " " + fact));
  }

  private static List<String> abstractMethods(JavaClass type) {
    return type.getAllMethods().stream()
        .filter(method -> method.getModifiers().contains(ABSTRACT))
        .map(JavaApi::signature)
        .sorted()
        .toList();
  }

  private static String signature(JavaMember member) {
    String modifiers =
        (member.getModifiers().contains(PROTECTED) ? "protected " : "")
            + (member.getModifiers().contains(STATIC) ? "static " : "");
    if (member instanceof JavaField field) {
      return modifiers + field.getType().getName() + " " + field.getName();
    }
    JavaCodeUnit code = (JavaCodeUnit) member;
    return modifiers
        + (code.isConstructor() ? "new" : code.getReturnType().getName() + " " + code.getName())
        + code.getParameterTypes().stream().map(JavaType::getName).collect(joining(", ", "(", ")"))
        + (code.reflect() instanceof Executable e && e.isVarArgs() ? " varargs" : "")
        + code.getExceptionTypes().stream()
            .map(thrown -> " throws " + thrown.getName())
            .collect(joining());
  }

  private static String shortened(String line) {
    return line.replaceAll("dev\\.prone\\.|java\\.(lang|util)\\.(?=[A-Z])", "");
  }
}
