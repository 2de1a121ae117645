package dev.prone.examples;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jfree.chart.ChartUtils;

/**
 * One picture: a heading over a grid of panels.
 *
 * @param width of each panel, in pixels
 */
record Plot(String name, String heading, int columns, int width, int height, List<Chart> panels) {
  private static final int HEADING = 48;

  void write(Path file) throws IOException {
    int rows = (panels.size() + columns - 1) / columns;
    BufferedImage image =
        new BufferedImage(columns * width, HEADING + rows * height, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.setBackground(Color.WHITE);
    canvas.clearRect(0, 0, image.getWidth(), image.getHeight());
    canvas.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    canvas.setFont(Fonts.sans(Font.BOLD, 18));
    canvas.setColor(Color.BLACK);
    canvas.drawString(
        heading, (image.getWidth() - canvas.getFontMetrics().stringWidth(heading)) / 2, 30);
    for (int i = 0; i < panels.size(); i++) {
      int row = i / columns;
      panels
          .get(i)
          .draw(
              canvas,
              new Rectangle2D.Double(i % columns * width, HEADING + row * height, width, height));
    }
    canvas.dispose();
    try (OutputStream out = Files.newOutputStream(file)) {
      ChartUtils.writeBufferedImageAsPNG(out, image);
    }
  }
}
