package dev.prone.examples;

import java.util.SplittableRandom;

/**
 * A stand-in for the paper's airfoil data: the velocity around a pitching plate, less the free
 * stream. It is drawn, not simulated. The plate sheds a Gaussian vortex at each half stroke, which
 * drifts off and spreads. Each value carries a little noise, as a measured one would.
 */
public final class VortexStreet {
  /** In chords. The plate reaches from the origin to about (1, 0), and the stream's speed is 1. */
  static final Box BOUNDS = Box.rectangle(-1, 9, -2, 2);

  private static final double STEP = 0.1;

  /** No small multiple of it is a whole number of steps, so that snapshots never repeat. */
  private static final double PERIOD = Math.PI;

  private static final double DRIFT = 0.85;
  private static final double STRENGTH = 0.2;
  private static final double NOISE = 0.003;
  private static final int PLATE_VORTICES = 4;
  private static final int SHED_VORTICES = 9;

  private final int columns;
  private final int rows;

  public VortexStreet(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
  }

  /** The velocity along the stream in every cell, row by row, and then that across it. */
  public double[] snapshot(int index) {
    double time = index * STEP;
    double[] velocity =
        new SplittableRandom(index).doubles(2L * columns * rows, -NOISE, NOISE).toArray();
    double pitch = 0.25 * StrictMath.sin(2 * Math.PI * time / PERIOD);
    for (int i = 0; i < PLATE_VORTICES; i++) {
      double along = (i + 0.5) / PLATE_VORTICES;
      addVortex(velocity, along, -pitch * along, 0.35, 0.4 * pitch);
    }
    long latest = (long) (2 * time / PERIOD);
    for (long shed = latest; shed > latest - SHED_VORTICES; shed--) {
      addShed(velocity, shed, time - shed * PERIOD / 2);
    }
    return velocity;
  }

  private void addShed(double[] velocity, long shed, double age) {
    double side = shed % 2 == 0 ? 1 : -1;

    addVortex(
        velocity,
        1 + DRIFT * age,
        side * (0.15 + 0.45 * StrictMath.tanh(age / 3)),
        Math.sqrt(0.06 + 0.015 * age),
        -side * STRENGTH * StrictMath.tanh(age * age));
  }

  /** The curl of a Gaussian stream function, so that the field has no divergence. */
  private void addVortex(double[] velocity, double x, double y, double radius, double strength) {
    double[][] across = profile(0, columns, x, radius);
    double[][] up = profile(1, rows, y, radius);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        velocity[row * columns + column] += strength * up[1][row] * across[0][column];
        velocity[(rows + row) * columns + column] -= strength * up[0][row] * across[1][column];
      }
    }
  }

  /** A Gaussian at the cells of one axis, and its slope. */
  private static double[][] profile(int axis, int cells, double centre, double radius) {
    double[][] profile = new double[2][cells];
    for (int cell = 0; cell < cells; cell++) {
      double distance = (BOUNDS.middle(axis, cell, cells) - centre) / radius;
      profile[0][cell] = StrictMath.exp(-distance * distance);
      profile[1][cell] = -2 * distance / radius * profile[0][cell];
    }
    return profile;
  }
}
