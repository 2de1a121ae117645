package dev.prone.format;

import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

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
            file
                + " is over "
                + (YamlTree.LENGTH >> 20)
                + " MB; is it the configuration that you meant?");
      }
      String text = decode(bytes, file).replaceFirst("^\\x{FEFF}", "");
      return PASTED_SPACE.matcher(text).replaceAll(" ");
    } catch (NoSuchFileException e) {
      throw new BadInputException(
          "The configuration " + file + " does not exist; check its path", e);
    } catch (IOException e) {
      throw new BadInputException(
          "The configuration " + file + " cannot be read (" + e + "); give a readable file", e);
    }
  }

  /** UTF-16 shows by its byte order mark, or by the zero in its first character. */
  private static String decode(byte[] bytes, Path file) {
    if (bytes.length > 1 && (bytes[0] == (byte) 0xFF || bytes[1] == 0)) {
      return new String(bytes, StandardCharsets.UTF_16LE);
    } else if (bytes.length > 1 && (bytes[0] == (byte) 0xFE || bytes[0] == 0)) {
      return new String(bytes, StandardCharsets.UTF_16BE);
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(in).toString();
    } catch (CharacterCodingException e) {
      // A guess at the code page could change a name, which would then silently match nothing.
      long line = 1 + IntStream.range(0, in.position()).filter(i -> bytes[i] == '\n').count();
      throw new BadInputException(
          file + ", line " + line + ": this is not Unicode text; save the file as UTF-8", e);
    }
  }
}
