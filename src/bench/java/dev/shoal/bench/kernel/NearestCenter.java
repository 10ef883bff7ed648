package dev.shoal.bench.kernel;

import dev.shoal.geometry.Kernel;
import dev.shoal.geometry.Points;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Finds the nearest centre of each of many points, in three ways. */
@State(Scope.Thread)
@OperationsPerInvocation(NearestCenter.POINTS)
public class NearestCenter {
    static final int POINTS = 1024;

    /** Centres x dimensions. */
    @Param({"16x16", "8x100", "64x38"})
    public String shape;

    private int dimension;
    private double[] points;
    private double[] centers;
    private double[] buffer;
    private double[][] rows;
    private int k;
    private final Kernel plain = Kernel.plain();
    private double[] forPlain;
    private double[] forVector;

    @Setup
    public void setUp() {
        k = Integer.parseInt(shape.substring(0, shape.indexOf('x')));
        dimension = Integer.parseInt(shape.substring(shape.indexOf('x') + 1));
        Random random = new Random(1);
        points = random.doubles((long) POINTS * dimension).toArray();
        centers = random.doubles((long) k * dimension).toArray();
        rows = Points.wrap(points, dimension).rows();
        forPlain = plain.pack(Points.wrap(centers, dimension).rows());
        forVector = Kernel.fastest().pack(Points.wrap(centers, dimension).rows());
        buffer = new double[Kernel.bufferLength(k)];
    }

    @Benchmark
    public int loops() {
        int checksum = 0;
        for (int point = 0; point < points.length; point += dimension) {
            int nearest = 0;
            double least = Double.POSITIVE_INFINITY;
            for (int center = 0; center < centers.length; center += dimension) {
                double sum = 0;
                for (int j = 0; j < dimension; j++) {
                    double difference = points[point + j] - centers[center + j];
                    sum += difference * difference;
                }
                if (sum < least) {
                    least = sum;
                    nearest = center;
                }
            }
            checksum += nearest;
        }
        return checksum;
    }

    @Benchmark
    public int plain() {
        return assignAll(plain, forPlain);
    }

    @Benchmark
    public int vector() {
        return assignAll(Kernel.fastest(), forVector);
    }

    private int assignAll(Kernel kernel, double[] packed) {
        int checksum = 0;
        for (double[] row : rows) {
            checksum += kernel.nearest(packed, k, row, buffer);
        }
        return checksum;
    }
}
