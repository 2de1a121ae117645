package dev.prone.format;

import dev.prone.support.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A configuration file's text, in whichever encoding its editor chose. */
final class ConfigurationText {
  private ConfigurationText() {}

  static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(YamlTree.LENGTH + 1);
      if (bytes.length > YamlTree.LENGTH) {
        throw new BadInputException(
            file
                + " is over "
                + (YamlTree.LENGTH >> 20)
                + " MB; is it the configuration that you meant?");
      }
      return decode(bytes);
    } catch (NoSuchFileException e) {
      throw new BadInputException(
          "The configuration " + file + " does not exist; check its path", e);
    } catch (IOException e) {
      throw new BadInputException(
          "The configuration " + file + " cannot be read (" + e + "); give a readable YAML file",
          e);
    }
  }

  /** UTF-16 shows by its byte order mark, or by the zero in its first character. */
  private static String decode(byte[] bytes) {
    if (bytes.length > 1 && (bytes[0] == (byte) 0xFF || bytes[1] == 0)) {
      return new String(bytes, StandardCharsets.UTF_16LE);
    } else if (bytes.length > 1 && (bytes[0] == (byte) 0xFE || bytes[0] == 0)) {
      return new String(bytes, StandardCharsets.UTF_16BE);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
