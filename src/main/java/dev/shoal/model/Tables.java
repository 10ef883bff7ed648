package dev.shoal.model;

import java.util.Arrays;

/**
 * With many keys, an event finds its model outside the processor's caches. Each array and object on the way is then a
 * wait for memory, so what scoring reads is joined into few arrays, in the order in which it is read.
 */
final class Tables {
    private static final int PER_CACHE_LINE = 8;

    private Tables() {}

    static double[] join(double[]... parts) {
        return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
    }

    /** Reads from every cache line, so that the waits overlap. The caller must keep the result, or the JIT drops the reads. */
    static long fetch(double[] table) {
        long bits = 0;
        for (int i = 0; i < table.length; i += PER_CACHE_LINE) {
            bits ^= Double.doubleToRawLongBits(table[i]);
        }
        return bits;
    }
}
