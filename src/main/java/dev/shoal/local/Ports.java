package dev.shoal.local;

import dev.shoal.UsageException;
import dev.shoal.view.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Ports on the loopback address. */
public final class Ports {
    public static final String LOOPBACK = "127.0.0.1";

    private Ports() {}

    private static boolean isFree(int port) {
        try (ServerSocket socket = bind(port)) {
            return socket.isBound();
        } catch (IOException e) {
            return false;
        }
    }

    /** Fails with a message that names {@code option} unless the port can be had; 0 stands for any. */
    public static void requireFree(int port, String option) {
        Endpoint.requirePort(port, option);
        UsageException.require(isFree(port), "port " + port + " is in use: choose another with " + option);
    }

    public static int anyFree() throws IOException {
        try (ServerSocket socket = bind(0)) {
            return socket.getLocalPort();
        }
    }

    private static ServerSocket bind(int port) throws IOException {
        return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    }
}
