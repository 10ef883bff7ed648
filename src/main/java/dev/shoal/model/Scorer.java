package dev.shoal.model;

import dev.shoal.geometry.Kernel;
import dev.shoal.geometry.Metric;
import dev.shoal.geometry.Points;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns events into scores. Immutable. Outside the metric it uses only arithmetic that Java defines to the last bit, so
 * every JVM gives the same scores from the same record.
 */
final class Scorer {
    /**
     * What is stored of a scorer, beside the centres.
     *
     * @param density null for the plain distance score
     * @param limits on {@link Density#near}, or on the plain distance
     * @param wideThreshold the level of {@link Density#wide} that as many events exceed as are outliers
     * @param tolerance per feature in the user's units, or empty for none
     */
    record Parts(
            Metric metric,
            Scaler scaler,
            @Nullable Density density,
            Limits limits,
            double wideThreshold,
            double[] tolerance) {}

    /** The square of this is finite. */
    private static final double HIGHEST = 1e150;

    private static final double JUST_ABOVE_ONE = Math.nextUp(1.0);

    private final Parts parts;
    private final long version;
    private final List<String> features;
    private final List<Center> centers;

    private final Metric metric;
    private final @Nullable Density density;
    private final double outlierLimit;
    private final double wideThreshold;
    private final int dimension;
    private final int clusters;
    private final int targets;
    private final int tag = System.identityHashCode(this);

    /** The scaler's table, the centres in scaled space, and their ids. */
    private final double[] table;

    /** Built on first need, since most models never raise an alert. Threads that race build equal ones. */
    private volatile @Nullable Expectation expectation;

    Scorer(Parts parts, long version, List<String> features, List<Center> centers) {
        this.parts = parts;
        this.version = version;
        this.features = features;
        this.centers = centers;
        metric = parts.metric;
        density = parts.density;
        outlierLimit = parts.limits.outlier();
        wideThreshold = parts.wideThreshold;
        dimension = features.size();
        clusters = centers.size();
        targets = Math.max(clusters, density == null ? 0 : density.size());
        table = Tables.join(
                parts.scaler.table(),
                Targets.pack(scaledCenters(), metric),
                centers.stream().mapToDouble(Center::id).toArray());
    }

    Parts parts() {
        return parts;
    }

    Score score(double[] values) {
        if (values.length != dimension) {
            throw new IllegalArgumentException(
                    "the model has " + dimension + " features, but the event has " + values.length);
        }
        Scratch scratch = Scratch.get(dimension, targets);
        if (scratch.lastScorer != tag) {
            scratch.lastScorer = tag;
            scratch.fetched = Tables.fetch(table) ^ (density == null ? 0 : density.fetch());
        }
        double[] point = scratch.scaled;
        if (Scaler.scale(table, dimension, values, 0, point, 0)) {
            expectation(scratch).fillMissing(point);
        }
        int nearest = nearest(point, scratch);
        int id = (int) table[table.length - clusters + nearest];
        double distance = Math.sqrt(scratch.squares[nearest]);
        double measure = density == null ? distance : measure(point, scratch);
        boolean outlier = measure > outlierLimit;
        double score = density == null
                ? Math.min(HIGHEST, distance / outlierLimit)
                : fold(Math.min(HIGHEST, density.wide(scratch) / wideThreshold), outlier);
        if (!outlier) {
            return new Score(version, id, distance, Math.min(score, 1), false, false, List.of());
        }
        List<Reason> reasons = measure > parts.limits.alert() ? reasons(values, scratch) : List.of();
        return new Score(version, id, distance, Math.max(score, JUST_ABOVE_ONE), true, !reasons.isEmpty(), reasons);
    }

    /** Maps a rank below 1 for ordinary events and above 1 for outliers. It barely changes a very low or high one. */
    private static double fold(double rank, boolean outlier) {
        double above = Math.sqrt(1 + rank * rank);
        return outlier ? above : rank / above;
    }

    /** The index of the nearest centre. The squared distances to all are left in {@code scratch}. */
    private int nearest(double[] point, Scratch scratch) {
        Targets.measure(metric, table, 2 * dimension, clusters, point, scratch);
        return Kernel.indexOfLeast(scratch.squares, clusters);
    }

    /** The measure that the limits apply to. */
    private double measure(double[] point, Scratch scratch) {
        if (density == null) {
            return Math.sqrt(scratch.squares[nearest(point, scratch)]);
        }
        density.locate(point, scratch);
        return density.near(scratch);
    }

    /** Empty if the event is no longer beyond the alert limit once the tolerated deviations are taken away. */
    private List<Reason> reasons(double[] values, Scratch scratch) {
        Expectation ordinary = expectation(scratch);
        double[] point = scratch.scaled;
        double[] expected = ordinary.expected(point);
        boolean tolerated = false;
        for (int j = 0; j < parts.tolerance.length; j++) {
            if (Math.abs(values[j] - parts.scaler.unscale(j, expected[j])) <= parts.tolerance[j]) {
                point[j] = expected[j];
                tolerated = true;
            }
        }
        if (tolerated && measure(point, scratch) <= parts.limits.alert()) {
            return List.of();
        }
        return ordinary.blame(values, point, expected).stream()
                .map(blame -> new Reason(
                        features.get(blame.feature()),
                        values[blame.feature()],
                        parts.scaler.unscale(blame.feature(), expected[blame.feature()]),
                        blame.share()))
                .toList();
    }

    private Expectation expectation(Scratch scratch) {
        Expectation known = expectation;
        if (known == null) {
            known = density == null
                    ? new Expectation(scaledCenters().rows(), null, parts.metric)
                    : new Expectation(
                            density.ordinaryComponents(parts.limits.outlier(), scratch),
                            density.parts().whitening(),
                            parts.metric);
            expectation = known;
        }
        return known;
    }

    private Points scaledCenters() {
        return parts.scaler.scale(Center.points(centers));
    }
}
