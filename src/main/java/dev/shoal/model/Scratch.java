package dev.shoal.model;

import dev.shoal.geometry.Kernel;

/** One thread's working arrays, so that scoring allocates nothing but its result. */
final class Scratch {
    private static final ThreadLocal<Scratch> CURRENT = ThreadLocal.withInitial(() -> new Scratch(0, 0));

    final double[] scaled;
    final double[] whitened;
    final double[] target;
    /** For {@link Kernel#multiply}, which writes whole blocks. */
    final double[] products;

    final double[] squares;
    final int[] nearOrder;
    final int[] wideOrder;

    /** Tags the scorer whose tables are still in this thread's caches. A reference would cost a GC barrier per event. */
    int lastScorer;

    /** Keeps the result of {@link Tables#fetch} alive. */
    long fetched;

    private Scratch(int dimension, int targets) {
        scaled = new double[dimension];
        whitened = new double[dimension];
        target = new double[dimension];
        products = Whitening.newBuffer(dimension);
        squares = new double[Kernel.bufferLength(targets)];
        nearOrder = new int[squares.length];
        wideOrder = new int[squares.length];
    }

    /** Arrays for points of exactly that dimension, and at least that many targets. */
    static Scratch get(int dimension, int targets) {
        Scratch scratch = CURRENT.get();
        if (scratch.scaled.length != dimension || scratch.squares.length < targets) {
            scratch = new Scratch(dimension, Math.max(targets, scratch.squares.length));
            CURRENT.set(scratch);
        }
        return scratch;
    }
}
