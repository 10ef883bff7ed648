package dev.shoal.bench.speed;

import dev.shoal.bench.kernel.KernelStudy;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bench speed}. */
@Command(name = "speed", description = "Throughput, latency and scaling, beside peers.")
public final class SpeedStudy implements Callable<Integer> {
    /** The parts of the study. */
    enum Part {
        KERNEL,
        PROCESS,
        LIVE,
        LATENCY,
        BOUNDED,
        SCALING
    }

    @Option(names = "--only", split = ",", description = "Some of: ${COMPLETION-CANDIDATES}. ")
    private Set<Part> parts = EnumSet.allOf(Part.class);

    @Option(names = "--jobs", split = ",", description = "The jobs of LIVE. Some of: ${COMPLETION-CANDIDATES}.")
    private Set<Contender> contenders = EnumSet.allOf(Contender.class);

    @Option(
            names = "--profiles",
            paramLabel = "DIR",
            description = "Writes the stacks of LIVE's jobs there, for a flame graph.")
    private @Nullable Path profiles;

    @Option(names = "--events", description = "Events in a round. Default: ${DEFAULT-VALUE}.")
    private int events = 2_000_000;

    @Option(
            names = "--rounds",
            description = "Rounds after the warm-up, of which the median counts. Default: ${DEFAULT-VALUE}.")
    private int rounds = 5;

    @Override
    public Integer call() throws Exception {
        if (parts.contains(Part.KERNEL)) {
            new KernelStudy().call();
        }
        if (parts.contains(Part.PROCESS)) {
            new InProcess(events, rounds).run();
        }
        try (Rig rig = new Rig()) {
            Set<Contender> live = EnumSet.noneOf(Contender.class);
            if (parts.contains(Part.LIVE)) {
                live.addAll(contenders);
            }
            if (parts.contains(Part.LATENCY)) {
                live.add(Contender.HOT);
            }
            Map<Contender, Timing> rates =
                    live.isEmpty() ? Map.of() : new Throughput(rig, events, rounds, profiles).run(live);
            if (parts.contains(Part.LATENCY)) {
                new Latency(rig, rates.get(Contender.HOT).perSecond() / 2).run();
            }
            if (parts.contains(Part.BOUNDED)) {
                new Replay(rig, events, rounds).run();
            }
            if (parts.contains(Part.SCALING)) {
                new Scaling(rig, events / 2).run();
            }
        }
        return 0;
    }
}
