package dev.prone.format.config;

import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.reader.UnicodeReader;

/** A configuration file's text, from UTF-8 or UTF-16. */
@Internal
public final class ConfigurationText {
  /** A no-break space where YAML needs a plain one, as text pasted from a web page has. */
  private static final Pattern PASTED_SPACE = Pattern.compile("(?m)(?:^|(?<=[-:\\h]))\\xA0");

  private ConfigurationText() {}

  public static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(YamlTree.LENGTH + 1);
      if (bytes.length > YamlTree.LENGTH) {
        throw new BadInputException(
            "%s is over %s MB; is it the configuration that you meant?"
                .formatted(file, YamlTree.LENGTH >> 20));
      }
      StringWriter text = new StringWriter();
      new UnicodeReader(new ByteArrayInputStream(bytes)).transferTo(text);
      return PASTED_SPACE.matcher(text.toString()).replaceAll(" ");
    } catch (CharacterCodingException e) {
      // A guess at the code page could change a name, which would then silently match nothing.
      throw new BadInputException(file + " is not Unicode text; save the file as UTF-8", e);
    } catch (NoSuchFileException e) {
      throw new BadInputException(
          "The configuration " + file + " does not exist; check its path", e);
    } catch (IOException e) {
      throw new BadInputException(
          "The configuration " + file + " cannot be read (" + e + "); give a readable file", e);
    }
  }
}
