package dev.prone.examples;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.ChartUtils;

/** One picture: a heading over a grid of panels. */
public final class Plot {
  private static final int HEADING = 48;

  private final String heading;
  private final int columns;
  private final int width;
  private final int height;
  private final List<Chart> panels = new ArrayList<>();

  /** With the size of each panel, in pixels. */
  Plot(String heading, int columns, int width, int height) {
    this.heading = heading;
    this.columns = columns;
    this.width = width;
    this.height = height;
  }

  /** Slim containers and headless Java runtimes often have no fonts, or no library for them. */
  public static boolean canBeDrawn() {
    try {
      FontRenderContext context = new FontRenderContext(null, true, true);
      return Chart.font(12).getStringBounds("x", context).getWidth() > 0;
    } catch (LinkageError | InternalError | RuntimeException e) {
      return false;
    }
  }

  /** Adds a panel, and returns it to be drawn on. */
  Chart panel(String title, String xLabel, String yLabel) {
    return add(new Chart(title, xLabel, yLabel));
  }

  Chart add(Chart panel) {
    panels.add(panel);
    return panel;
  }

  void write(Path file) throws IOException {
    int rows = (panels.size() + columns - 1) / columns;
    BufferedImage image =
        new BufferedImage(columns * width, HEADING + rows * height, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.setBackground(Color.WHITE);
    canvas.clearRect(0, 0, image.getWidth(), image.getHeight());
    canvas.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    canvas.setFont(Chart.font(18).deriveFont(Font.BOLD));
    canvas.setColor(Color.BLACK);
    canvas.drawString(
        heading, (image.getWidth() - canvas.getFontMetrics().stringWidth(heading)) / 2, 30);
    for (int i = 0; i < panels.size(); i++) {
      int row = i / columns;
      Rectangle area = new Rectangle(i % columns * width, HEADING + row * height, width, height);
      panels.get(i).draw(canvas, area);
    }
    canvas.dispose();
    try (OutputStream out = Files.newOutputStream(file)) {
      ChartUtils.writeBufferedImageAsPNG(out, image);
    }
  }
}
