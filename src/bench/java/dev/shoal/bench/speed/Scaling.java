package dev.shoal.bench.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shoal.Text;
import dev.shoal.bench.Table;
import java.io.BufferedOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.flink.util.FileUtils;

/** {@code shoal run} in a 512 MB heap on some events and on ten times as many, from its start to its end. */
record Scaling(Rig rig, int events) {
    void run() throws Exception {
        Table table =
                new Table("Input", Text.format("%,d events", events), Text.format("%,d events", 10L * events), "Ratio");
        add(table, "File", fromFile(events), fromFile(10 * events));
        double[] few = fromKafka(events);
        double[] many = fromKafka(10 * events);
        add(table, "Kafka backlog, replayed", few[0], many[0]);
        add(table, "Kafka backlog, broadcast route", few[1], many[1]);
        table.print();
    }

    private static void add(Table table, String input, double few, double many) {
        table.add(input, Text.format("%.1f s", few), Text.format("%.1f s", many), Text.format("%.1f", many / few));
    }

    private double fromFile(int count) throws Exception {
        Path folder = rig.workspace.folder("files");
        Path file = folder.resolve("events.jsonl");
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            for (int i = 0; i < count; i++) {
                out.write(rig.workload.json(0));
                out.write('\n');
            }
        }
        double seconds =
                shoal("--input", file.toString(), "--out", folder.resolve("out").toString());
        FileUtils.deleteDirectory(folder.toFile());
        return seconds;
    }

    private double[] fromKafka(int count) throws Exception {
        rig.deleteTopics();
        String topic = rig.newTopic();
        rig.write(topic, count, 1).call();
        String broker = "--bootstrap-servers=" + rig.kafka.bootstrapServers();
        return new double[] {
            shoal(broker, "--topic", topic, "--bounded"),
            shoal(broker, "--topic", topic, "--bounded", "--route=broadcast")
        };
    }

    private double shoal(String... options) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("shoal.home"), "bin", "shoal").toString(),
                "run",
                "--key=key",
                "--parallelism=" + Rig.PARALLELISM));
        command.add("--state=" + rig.workspace.folder("state-" + UUID.randomUUID()));
        command.addAll(List.of(options));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("SHOAL_JAVA_OPTS", "-Xmx512m");
        Timing.Watch watch = new Timing.Watch();
        Process process = builder.start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0 || said.contains("without a model")) {
            throw new IllegalStateException(said);
        }
        return watch.stop(0).seconds();
    }
}
