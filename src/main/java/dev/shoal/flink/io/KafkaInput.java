package dev.shoal.flink.io;

import dev.shoal.UsageException;
import dev.shoal.format.Decoded;
import dev.shoal.format.InputLayout;
import dev.shoal.format.InputOptions;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Topics of events.
 *
 * @param topics their names; empty when there is a pattern
 * @param group the consumer group that offsets are committed for
 */
public record KafkaInput(
        KafkaCluster cluster,
        List<String> topics,
        @Nullable Pattern pattern,
        String group,
        StartPosition start,
        boolean isBounded)
        implements Input, Serializable {
    private static final String DISCOVERY_MILLIS = "30000";

    /** A pattern that matches what {@code regex} does, but none of the job's own outputs. */
    public static Pattern patternWithout(String regex, Collection<String> outputs) {
        try {
            String own = outputs.stream().map(Pattern::quote).collect(Collectors.joining("|"));
            return Pattern.compile(
                    "(?!(?:" + own + ")$)(?:" + Pattern.compile(regex).pattern() + ")");
        } catch (PatternSyntaxException e) {
            throw new UsageException("--topic-pattern is not a regular expression: " + e.getDescription(), e);
        }
    }

    @Override
    public String name() {
        return (pattern == null ? String.join(", ", topics) : "the matching topics") + " at " + cluster;
    }

    @Override
    public boolean hasTimestamps() {
        return true;
    }

    @Override
    public List<String> subscription() {
        return pattern == null
                ? topics
                : List.of("the pattern "
                        + pattern.pattern().substring(pattern.pattern().indexOf("$)") + 2));
    }

    @Override
    public Input checked() {
        List<TopicPartition> partitions = partitions();
        UsageException.require(!partitions.isEmpty(), "no topic on " + cluster + " matches --topic-pattern");
        if (!start.dependsOnTheEnd()) {
            return this;
        }
        try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer(null)) {
            return new KafkaInput(
                    cluster, topics, pattern, group, StartPosition.at(start.offsets(consumer, partitions)), isBounded);
        }
    }

    /** The partitions that exist now, in a fixed order. */
    public List<TopicPartition> partitions() {
        try (KafkaAdmin admin = new KafkaAdmin(cluster)) {
            return partitions(admin);
        }
    }

    List<TopicPartition> partitions(KafkaAdmin admin) {
        if (pattern != null) {
            return admin.partitions(
                    admin.topics().stream().filter(pattern.asMatchPredicate()).toList());
        }
        admin.require(topics);
        return admin.partitions(topics);
    }

    @Override
    public InputLayout probe(InputOptions options, Consumer<String> notes) throws IOException {
        try (KafkaProbe probe = new KafkaProbe(this)) {
            List<byte @Nullable []> messages = isBounded ? probe.messages() : probe.awaitMessages(notes);
            UsageException.require(!messages.isEmpty(), "there are no records on " + name());
            return InputLayout.ofMessages(messages, options);
        }
    }

    @Override
    public InputLayout resume(InputLayout stored, InputOptions options) {

        return stored;
    }

    @Override
    public boolean isSequential(boolean replay) {
        return replay;
    }

    @Override
    public DataStream<Decoded> read(
            StreamExecutionEnvironment env, InputLayout layout, boolean replay, @Nullable EndOfInput hold) {
        if (replay) {
            return SequentialSource.read(env, "Kafka", positions -> new KafkaCursor(this, layout, positions), hold);
        }
        Properties properties = cluster.consumerProperties();
        properties.putIfAbsent("partition.discovery.interval.ms", DISCOVERY_MILLIS);
        // Offsets are committed with each checkpoint; without checkpoints, the consumer does it.
        properties.put(
                "enable.auto.commit", String.valueOf(!env.getCheckpointConfig().isCheckpointingEnabled()));
        KafkaSourceBuilder<Decoded> source = KafkaSource.<Decoded>builder()
                .setProperties(properties)
                .setGroupId(group)
                .setStartingOffsets(start.initializer())
                .setDeserializer(new KafkaDecoder(layout));
        if (pattern == null) {
            source.setTopics(topics);
        } else {
            source.setTopicPattern(pattern);
        }
        if (isBounded) {
            source.setBounded(OffsetsInitializer.latest());
        }
        return env.fromSource(source.build(), WatermarkStrategy.noWatermarks(), "Kafka")
                .uid("shoal-kafka-source");
    }
}
