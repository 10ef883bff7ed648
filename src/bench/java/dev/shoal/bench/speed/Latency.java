package dev.shoal.bench.speed;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.shoal.Text;
import dev.shoal.bench.Table;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** The time from sending an event to receiving its score, under a steady load, while a solve runs every second. */
record Latency(Rig rig, double perSecond) {
    private static final Duration WARM_UP = Duration.ofSeconds(30);
    private static final Duration MEASURED = Duration.ofSeconds(30);
    /** Reading every score's time would take the job's CPU. */
    private static final int ONE_IN = 50;

    void run(RunningJob job) throws Exception {
        String topic = job.topic();
        long from = System.currentTimeMillis() + WARM_UP.toMillis();
        long until = from + MEASURED.toMillis();
        long modelsBefore = rig.records(topic + ".models", 1);
        long[] millis;
        try (KafkaConsumer<byte[], byte[]> scores = rig.kafka.consumer(null)) {
            scores.assign(IntStream.range(0, Rig.PARALLELISM)
                    .mapToObj(partition -> new TopicPartition(topic + ".scores", partition))
                    .toList());
            scores.endOffsets(scores.assignment()).forEach(scores::seek);
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> send(topic, until + 1000));
            millis = receive(scores, from, until);
            sending.get();
        }
        Table table = new Table("Events/s", "Solves", "Median", "p99", "Longest");
        table.add(
                Text.format("%,.0f", perSecond),
                String.valueOf(rig.records(topic + ".models", 1) - modelsBefore),
                millis[millis.length / 2] + " ms",
                millis[(int) (millis.length * 0.99)] + " ms",
                millis[millis.length - 1] + " ms");
        table.print();
    }

    /** Stamps each event with the time that it was due, so that a stalled sender does not hide a delay. */
    private void send(String topic, long until) {
        try (KafkaProducer<byte[], byte[]> producer = rig.producer(Map.of())) {
            long start = System.currentTimeMillis();
            long due = start;
            for (long sent = 0; due < until; sent++) {
                due = start + (long) (sent * 1000 / perSecond);
                while (sent % ONE_IN == 0 && System.currentTimeMillis() < due) {
                    LockSupport.parkNanos(1_000_000);
                }
                producer.send(
                        new ProducerRecord<>(topic, (int) (sent % Rig.PARALLELISM), due, null, rig.workload.json(0)));
            }
        }
    }

    private static long[] receive(KafkaConsumer<byte[], byte[]> scores, long from, long until) throws IOException {
        ObjectMapper json = new ObjectMapper();
        LongStream.Builder millis = LongStream.builder();
        for (long received = 0, sentAt = 0; sentAt < until; ) {
            ConsumerRecords<byte[], byte[]> records = scores.poll(Duration.ofMillis(100));
            long now = System.currentTimeMillis();
            for (ConsumerRecord<byte[], byte[]> record : records) {
                if (received++ % ONE_IN == 0) {
                    sentAt = Instant.parse(
                                    json.readTree(record.value()).get("time").asText())
                            .toEpochMilli();
                    if (sentAt >= from && sentAt < until) {
                        millis.add(now - sentAt);
                    }
                }
            }
        }
        return millis.build().sorted().toArray();
    }
}
