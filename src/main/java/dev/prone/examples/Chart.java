package dev.prone.examples;

import dev.prone.forecast.Model;
import dev.prone.forecast.Time;
import dev.prone.support.Digits;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.TimeZone;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.annotations.XYLineAnnotation;
import org.jfree.chart.annotations.XYPolygonAnnotation;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.DateAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.StandardXYBarPainter;
import org.jfree.chart.renderer.xy.XYBarRenderer;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.renderer.xy.XYItemRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.renderer.xy.XYShapeRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.xy.DefaultXYDataset;
import org.jfree.data.xy.DefaultXYZDataset;
import org.jfree.data.xy.XYBarDataset;
import org.jfree.data.xy.XYDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.jspecify.annotations.Nullable;

/** One chart, built up layer by layer in the style that all the examples share. */
final class Chart {
  static final Color BLUE = new Color(0x0072b2);
  static final Color ORANGE = new Color(0xe69f00);
  static final Color GREEN = new Color(0x009e73);
  static final Color PINK = new Color(0xcc79a7);

  private static final Color GRID = new Color(0xe4e4e4);
  private static final Stroke SOLID =
      new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  private static final Stroke BOLD =
      new BasicStroke(4, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
  private static final Stroke DASHED =
      new BasicStroke(1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {6, 4}, 0);

  private final XYPlot plot;
  private final JFreeChart chart;
  private int layers;

  Chart(String title, String xLabel, String yLabel) {
    plot = new XYPlot(null, linear(xLabel), linear(yLabel), null);
    plot.getDomainAxis().setTickLabelInsets(new RectangleInsets(4, 16, 2, 16));
    plot.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    plot.setDomainGridlineStroke(new BasicStroke());
    plot.setRangeGridlineStroke(new BasicStroke());
    plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
    plot.setBackgroundPaint(Color.WHITE);
    chart = new JFreeChart(title, font(15), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(4, 8, 4, 12));
    chart.getLegend().setItemFont(font(14));
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 16));
  }

  static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }

  private static NumberAxis linear(String label) {
    NumberAxis axis = styled(new NumberAxis(label));
    axis.setAutoRangeIncludesZero(false);
    axis.setStandardTickUnits(NumberAxis.createStandardTickUnits(Locale.ROOT));
    return axis;
  }

  private static <A extends ValueAxis> A styled(A axis) {
    axis.setLabelFont(font(14));
    axis.setTickLabelFont(font(12));
    axis.setTickLabelInsets(new RectangleInsets(8, 6, 8, 6));
    return axis;
  }

  /** Makes the vertical axis logarithmic, from one value to another. */
  Chart logarithmic(double low, double high) {
    LogAxis axis = styled(new LogAxis(plot.getRangeAxis().getLabel()));
    axis.setTickUnit(
        new NumberTickUnit(
            Math.ceil(Math.log10(high / low) / 10),
            new DecimalFormat("0", DecimalFormatSymbols.getInstance(Locale.ROOT))));
    axis.setRange(low, high);
    plot.setRangeAxis(axis);
    return this;
  }

  /** A chart over times like this one, at their {@link #place}s; with none, over something else. */
  static Chart overTime(String title, @Nullable Time time, ZoneId zone, String otherwise) {
    Chart chart = new Chart(title, time == null ? otherwise : "Time", "");
    if (time instanceof Time.Dated) {
      String label = "Time (" + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone) + ")";
      DateAxis axis = styled(new DateAxis(label, TimeZone.getTimeZone(zone), Locale.ENGLISH));
      axis.setTickLabelInsets(new RectangleInsets(4, 16, 2, 16));
      chart.plot.setDomainAxis(axis);
    }
    return chart;
  }

  static double place(Time time) {
    return time instanceof Time.Dated ? time.value() * 1000 : time.value();
  }

  /** The area between two curves, lightly shaded. */
  Chart band(String name, Color colour, double[] x, double[] low, double[] high) {
    YIntervalSeries series = new YIntervalSeries(name);
    for (int i = 0; i < x.length; i++) {
      if (Double.isFinite(low[i] + high[i])) {
        series.add(x[i], low[i], low[i], high[i]);
      }
    }
    YIntervalSeriesCollection dataset = new YIntervalSeriesCollection();
    dataset.addSeries(series);
    Color light = new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 50);
    DeviationRenderer renderer =
        new DeviationRenderer(false, false) {
          @Override
          public LegendItem getLegendItem(int layer, int index) {
            return new LegendItem(name, light);
          }
        };
    renderer.setSeriesFillPaint(0, light);
    renderer.setAlpha(1);
    return layer(dataset, renderer);
  }

  /** Shows just this rectangle. */
  Chart within(Box box) {
    plot.getDomainAxis().setRange(box.low()[0], box.high()[0]);
    plot.getRangeAxis().setRange(box.low()[1], box.high()[1]);
    return this;
  }

  Chart line(String name, Color colour, double[] x, double[] y) {
    return curve(name, colour, SOLID, false, new double[][] {x, y});
  }

  /** A line that passes over the values that are missing; none if all are. */
  Chart joined(String name, Color colour, double[] x, double[] y) {
    int[] known =
        IntStream.range(0, Math.min(x.length, y.length)).filter(i -> !Double.isNaN(y[i])).toArray();
    return known.length == 0 ? this : line(name, colour, pick(x, known), pick(y, known));
  }

  static double[] pick(double[] values, int[] indexes) {
    return Arrays.stream(indexes).mapToDouble(i -> values[i]).toArray();
  }

  Chart dashed(String name, double[] x, double[] y) {
    return curve(name, Color.BLACK, DASHED, false, new double[][] {x, y});
  }

  /** A line with a dot at each point. */
  Chart dotted(String name, Color colour, double[] x, double[] y) {
    return curve(name, colour, SOLID, true, new double[][] {x, y});
  }

  private Chart curve(String name, Color colour, Stroke stroke, boolean dots, double[][] points) {
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, dots);
    renderer.setSeriesPaint(0, colour);
    renderer.setSeriesStroke(0, stroke);
    renderer.setSeriesShape(0, new Ellipse2D.Double(-3.5, -3.5, 7, 7));
    renderer.setDrawSeriesLineAsPath(true);
    return layer(series(name, points), renderer);
  }

  /** Bars at evenly spaced places, which rise from the foot of the axis. */
  Chart bars(String name, Color colour, double[] x, double[] y) {
    XYBarRenderer renderer = new XYBarRenderer(0.1);
    renderer.setSeriesPaint(0, colour);
    renderer.setBarPainter(new StandardXYBarPainter());
    renderer.setShadowVisible(false);
    renderer.setBase(plot.getRangeAxis().getLowerBound());
    return layer(new XYBarDataset(series(name, new double[][] {x, y}), x[1] - x[0]), renderer);
  }

  private static XYDataset series(String name, double[][] points) {
    DefaultXYDataset dataset = new DefaultXYDataset();
    dataset.addSeries(name, points);
    return dataset;
  }

  /** A labelled vertical line. */
  Chart mark(String label, double x) {
    ValueMarker marker = new ValueMarker(x, Color.BLACK, DASHED);
    marker.setLabel(" " + label + " ");
    marker.setLabelFont(font(13));
    marker.setLabelBackgroundColor(Color.WHITE);
    marker.setLabelAnchor(RectangleAnchor.TOP_RIGHT);
    marker.setLabelTextAnchor(TextAnchor.TOP_LEFT);
    plot.addDomainMarker(marker);
    return this;
  }

  Chart field(Field field, Shades shades) {
    XYBlockRenderer renderer = new XYBlockRenderer();
    renderer.setPaintScale(shades);
    renderer.setBlockWidth(field.box().length(0) / field.columns());
    renderer.setBlockHeight(field.box().length(1) / field.rows());
    double[] x =
        Field.of(field.box(), field.columns(), field.rows(), (across, up) -> across).values();
    double[] y = Field.of(field.box(), field.columns(), field.rows(), (across, up) -> up).values();
    return shaded(new double[][] {x, y, field.values()}, renderer, shades).within(field.box());
  }

  /** A field whose sign matters. */
  Chart field(Field field) {
    return field(field, Shades.around(0, field.values()));
  }

  /** Points that are coloured by how far their values lie from the mean. */
  Chart scatter(double[] x, double[] y, double[] values) {
    Shades shades = Shades.around(Arrays.stream(values).average().orElseThrow(), values);
    XYShapeRenderer renderer = new XYShapeRenderer();
    renderer.setPaintScale(shades);
    renderer.setSeriesShape(0, new Ellipse2D.Double(-1.5, -1.5, 3, 3));
    plot.setBackgroundPaint(new Color(0xc4c4c4));
    return shaded(new double[][] {x, y, values}, renderer, shades);
  }

  private Chart shaded(double[][] points, XYItemRenderer renderer, Shades shades) {
    DefaultXYZDataset dataset = new DefaultXYZDataset();
    dataset.addSeries("", points);
    renderer.setDefaultSeriesVisibleInLegend(false);
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    NumberAxis axis = linear("");
    axis.setFixedDimension(44);
    PaintScaleLegend legend = new PaintScaleLegend(shades, axis);
    legend.setPosition(RectangleEdge.RIGHT);
    legend.setAxisLocation(AxisLocation.BOTTOM_OR_RIGHT);
    legend.setStripWidth(12);
    legend.setMargin(8, 4, 50, 0);
    chart.addSubtitle(legend);
    return layer(dataset, renderer);
  }

  Chart segment(Color colour, double x, double y, double dx, double dy) {
    plot.addAnnotation(new XYLineAnnotation(x, y, x + dx, y + dy, BOLD, colour));
    return this;
  }

  Chart arrow(Color colour, double x, double y, double dx, double dy) {
    double neckX = x + 0.75 * dx;
    double neckY = y + 0.75 * dy;
    double[] head = {
      x + dx, y + dy, neckX - dy / 9, neckY + dx / 9, neckX + dy / 9, neckY - dx / 9
    };
    plot.addAnnotation(new XYPolygonAnnotation(head, SOLID, colour, colour));
    return segment(colour, x, y, 0.8 * dx, 0.8 * dy);
  }

  private Chart layer(XYDataset dataset, XYItemRenderer renderer) {
    plot.setDataset(layers, dataset);
    plot.setRenderer(layers++, renderer);
    return this;
  }

  void draw(Graphics2D canvas, Rectangle2D area) {
    chart.draw(canvas, area);
  }

  /** The numbers first, first + spacing, …, for an axis. */
  static double[] evenly(double first, double spacing, int count) {
    double[] places = new double[count];
    Arrays.setAll(places, i -> first + i * spacing);
    return places;
  }

  static String modeTitle(String side, Model model, int k) {
    return side + " mode " + (k + 1) + ", σ = " + Digits.text(model.singularValues()[k], 6);
  }
}
