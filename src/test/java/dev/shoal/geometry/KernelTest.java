package dev.shoal.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class KernelTest {
    private static final int[] DIMENSIONS = {1, 2, 7, 16, 100};
    private static final int MOST_POINTS = 35;

    private final Random random = new Random(1);

    static List<Kernel> kernels() {
        assertThat(Kernel.fastest()).isInstanceOf(VectorKernel.class);
        return List.of(Kernel.fastest(), Kernel.plain());
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void distancesAgreeWithTheMetricToTheLastBit(Kernel kernel) {
        for (int size = 1; size <= MOST_POINTS; size++) {
            for (int dimension : DIMENSIONS) {
                double[][] centers = rows(size, dimension);
                double[] point = values(random, dimension);
                double[] squares = new double[Kernel.bufferLength(size)];

                double[] fromPlain = squares.clone();

                int nearest = kernel.nearest(kernel.pack(centers), size, point, squares);

                assertThat(Kernel.plain().nearest(Kernel.plain().pack(centers), size, point, fromPlain))
                        .isEqualTo(nearest);
                assertThat(Arrays.copyOf(squares, size)).isEqualTo(Arrays.copyOf(fromPlain, size));

                assertThat(squares[nearest])
                        .isEqualTo(Arrays.stream(squares, 0, size).min().orElseThrow());
                for (int c = 0; c < size; c++) {
                    assertThat(Math.sqrt(squares[c])).isEqualTo(Metric.EUCLIDEAN.distance(point, centers[c]));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void assigningAllPointsGivesWhatEachGetsAlone(Kernel kernel) {
        for (int size = 1; size <= MOST_POINTS; size++) {
            for (int dimension : DIMENSIONS) {
                double[][] points = rows(size, dimension);
                double[][] centers = rows(1 + random.nextInt(MOST_POINTS), dimension);
                double[] owners = values(random, Kernel.bufferLength(size));
                double[] squares = new double[owners.length];

                kernel.assign(kernel.pack(points), size, centers, owners, squares);

                double[] alone = new double[Kernel.bufferLength(centers.length)];
                for (int i = 0; i < size; i++) {
                    int nearest = kernel.nearest(kernel.pack(centers), centers.length, points[i], alone);
                    assertThat(owners[i]).isEqualTo(nearest);
                    assertThat(squares[i]).isEqualTo(alone[nearest]);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void productsAreSummedInTheOrderOfTheColumns(Kernel kernel) {
        double[][] matrix = rows(kernel.width(), 13);
        double[] values = values(random, 15);
        double[] products = new double[1 + kernel.width()];

        kernel.multiply(kernel.pack(matrix), 0, values, 2, 13, products, 1);

        for (int row = 0; row < matrix.length; row++) {
            double sum = 0;
            for (int j = 0; j < 13; j++) {
                sum += matrix[row][j] * values[2 + j];
            }
            assertThat(products[1 + row]).isEqualTo(sum);
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void theFirstOfEquallyNearCentresWins(Kernel kernel) {
        double[][] centers = {{5}, {1}, {-1}, {1}};
        double[][] points = {{0}, {1e300}};
        double[] buffer = new double[Kernel.bufferLength(centers.length)];
        double[] owners = buffer.clone();

        kernel.assign(kernel.pack(points), 2, centers, owners, buffer);

        assertThat(owners).startsWith(1, 0);
        assertThat(kernel.nearest(kernel.pack(centers), 4, points[0], buffer)).isEqualTo(1);
        assertThat(kernel.nearest(kernel.pack(centers), 4, points[1], buffer)).isZero();
    }

    @Test
    void overflowingAndUndefinedDistancesAreFar() {
        for (Metric metric : List.of(Metric.EUCLIDEAN, (Metric) (a, b) -> Double.NaN)) {
            Distances distances = Distances.to(new double[][] {{-1e308}}, metric);
            double[] buffer = distances.newBuffer();

            assertThat(buffer[distances.nearest(new double[] {1e308}, buffer)]).isEqualTo(Distances.FAR);
        }
    }

    private double[][] rows(int size, int dimension) {
        return Points.wrap(values(random, size * dimension), dimension).rows();
    }

    private static double[] values(Random random, int count) {
        return DoubleStream.generate(() -> random.nextGaussian() * Math.pow(10, random.nextInt(7) - 3))
                .limit(count)
                .toArray();
    }
}
