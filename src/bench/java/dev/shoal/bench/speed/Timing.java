package dev.shoal.bench.speed;

import com.sun.management.OperatingSystemMXBean;
import dev.shoal.Text;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** How long so many events took, on the clock and in CPU time. */
record Timing(long events, double seconds, double cpuSeconds) {
    private static final int MOST_WARM_UPS = 12;
    private static final long QUIET_MILLIS = 500;

    /** A clock that is running. */
    static final class Watch {
        private final Supplier<Duration> cpuElsewhere;
        private final long cpuStart;
        private final long start;

        Watch() {
            this(() -> Duration.ZERO);
        }

        /** Also counts the CPU time of other processes. */
        Watch(Supplier<Duration> cpuElsewhere) {
            this.cpuElsewhere = cpuElsewhere;
            cpuStart = cpuNanos();
            start = System.nanoTime();
        }

        Timing stop(long events) {
            return new Timing(events, (System.nanoTime() - start) / 1e9, (cpuNanos() - cpuStart) / 1e9);
        }

        private long cpuNanos() {
            return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class)
                            .getProcessCpuTime()
                    + cpuElsewhere.get().toNanos();
        }
    }

    /**
     * Runs short rounds, each followed by a pause for the JIT compiler, until one gives it little to do. On few cores it
     * would otherwise take minutes to get through Flink and Kafka beside a job that uses them all.
     */
    static void warmUp(Callable<?> shortRound, LongSupplier compiledMillis) throws Exception {
        for (int round = 0; round < MOST_WARM_UPS; round++) {
            long before = compiledMillis.getAsLong();
            shortRound.call();
            for (long compiled = -1;
                    compiled < compiledMillis.getAsLong() - QUIET_MILLIS / 10;
                    Thread.sleep(QUIET_MILLIS)) {
                compiled = compiledMillis.getAsLong();
            }
            if (compiledMillis.getAsLong() - before < QUIET_MILLIS) {
                return;
            }
        }
    }

    static long compiledMillis() {
        return ManagementFactory.getCompilationMXBean().getTotalCompilationTime();
    }

    /** Runs a round once to warm up, and returns the median of the rounds after that. */
    static Timing median(int rounds, Callable<Timing> round) throws Exception {
        round.call();
        List<Timing> timings = new ArrayList<>();
        for (int i = 0; i < rounds; i++) {
            timings.add(round.call());
        }
        return median(timings);
    }

    static Timing median(List<Timing> timings) {
        System.err.println("  seconds: "
                + timings.stream()
                        .map(timing -> Text.format("%.2f", timing.seconds))
                        .toList());
        return new Timing(timings.get(0).events, middle(timings, Timing::seconds), middle(timings, Timing::cpuSeconds));
    }

    private static double middle(List<Timing> timings, ToDoubleFunction<Timing> measure) {
        return timings.stream().mapToDouble(measure).sorted().toArray()[timings.size() / 2];
    }

    /** A table's row: the rates, and the share of the rate of {@code limit}. */
    String[] row(String name, Timing limit) {
        return new String[] {
            name,
            Text.format("%,.0f", perSecond()),
            Text.format("%,.0f", perCpuSecond()),
            Text.format("%.0f%%", 100 * perSecond() / limit.perSecond())
        };
    }

    double perSecond() {
        return events / seconds;
    }

    double perCpuSecond() {
        return events / cpuSeconds;
    }
}
