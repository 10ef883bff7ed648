package dev.shoal.bench.speed;

import dev.shoal.Text;
import dev.shoal.bench.Table;
import dev.shoal.sampling.SamplingSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** Live jobs from Kafka to Kafka. They take turns, round by round, so that a slow minute of the machine slows them all. */
record Throughput(Rig rig, int events, int rounds, @Nullable Path profiles) {
    private static final int MOST_FULL_WARM_UPS = 4;
    private static final double WARM_JIT_SHARE = 0.1;
    private static final Duration QUIET = Duration.ofMillis(400);

    /** Prints the contenders' medians, and returns them. */
    Map<Contender, Timing> run(Set<Contender> contenders) throws Exception {
        Map<Contender, JobProcess> jobs = new EnumMap<>(Contender.class);
        Map<Contender, List<Timing>> timings = new EnumMap<>(Contender.class);
        try {
            for (Contender contender : contenders) {
                jobs.put(contender, new JobProcess(contender, rig.kafka, rig.newTopic()));
                timings.put(contender, new ArrayList<>());
                warmUp(jobs.get(contender), contender.keys);
            }
            for (int round = 0; round < rounds; round++) {
                for (Contender contender : contenders) {
                    awaitQuiet(jobs.values());
                    timings.get(contender).add(round(contender, jobs.get(contender), round));
                }
            }
        } finally {
            IOUtils.closeAll(jobs.values());
        }
        rig.deleteTopics();
        Map<Contender, Timing> medians = new EnumMap<>(Contender.class);
        timings.forEach((contender, all) -> medians.put(contender, Timing.median(all)));
        print(medians);
        return medians;
    }

    private void warmUp(JobProcess job, int keys) throws Exception {
        rig.awaitScores(job, 1);
        rig.round(job, keys * SamplingSettings.DEFAULT_SAMPLE_SIZE, keys);
        Timing.warmUp(() -> rig.round(job, events / 5, keys), () -> job.compiledMillis() + Timing.compiledMillis());
        for (int round = 0; round < MOST_FULL_WARM_UPS; round++) {
            long before = job.compiledMillis();
            double seconds = rig.round(job, events, keys).seconds();
            if ((double) (job.compiledMillis() - before) / 1000 < WARM_JIT_SHARE * seconds) {
                return;
            }
        }
    }

    private Timing round(Contender contender, JobProcess job, int round) throws Exception {
        if (profiles == null) {
            return rig.round(job, events, contender.keys);
        }
        job.profile((round == 0 ? "start" : "resume") + ",event=itimer,interval=4ms,threads");
        Timing timing = rig.round(job, events, contender.keys);
        job.profile("stop,collapsed,threads,file="
                + profiles.resolve(contender.name().toLowerCase(Locale.ROOT) + ".txt"));
        return timing;
    }

    /** No job's solves or compilations should take CPU time from another's round. */
    private static void awaitQuiet(Collection<JobProcess> jobs) throws InterruptedException {
        Timing pause;
        do {
            Timing.Watch watch = new Timing.Watch(
                    () -> jobs.stream().map(JobProcess::cpuElsewhere).reduce(Duration.ZERO, Duration::plus));
            Thread.sleep(QUIET.toMillis());
            pause = watch.stop(0);
        } while (pause.cpuSeconds() > pause.seconds() / 2);
    }

    private static void print(Map<Contender, Timing> medians) {
        Timing first = medians.values().iterator().next();
        Table table = new Table("Job", "Events/s", "Events per CPU second", "Of the first's rate");
        medians.forEach((contender, timing) -> table.add(timing.row(contender.label, first)));
        table.print();
        printRatio(medians, Contender.HOT, Contender.TUTORIAL);
        printRatio(medians, Contender.MANY, Contender.HOT);
        System.out.println();
    }

    private static void printRatio(Map<Contender, Timing> medians, Contender job, Contender beside) {
        if (medians.containsKey(job) && medians.containsKey(beside)) {
            System.out.println(Text.format(
                    "%s / %s: %.2f",
                    job.label,
                    beside.label,
                    medians.get(job).perSecond() / medians.get(beside).perSecond()));
        }
    }
}
