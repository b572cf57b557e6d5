package emu.internal.debugger.gdb;

import emu.internal.debugger.monitor.RunControl;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Listens for GDB over TCP, and serves one connection at a time. */
public final class GdbServer implements Closeable {
  /** How long a newcomer waits for the connection before it to end, as when GDB reconnects. */
  private static final long HANDOVER_SECONDS = 2;

  private static final int FREE_PORT_ATTEMPTS = 20;

  private final List<ServerSocket> listeners = new ArrayList<>();
  private final Semaphore seat = new Semaphore(1);
  private final List<Thread> threads = new ArrayList<>();
  private volatile @Nullable Socket client;
  private volatile @Nullable Thread reader;

  private GdbServer() {}

  /**
   * Takes the port.
   *
   * @param host null for loopback, both IPv4 and IPv6
   * @param port 0 for any that is free
   */
  public static GdbServer listen(@Nullable String host, int port) throws SetupException {
    if (port < 0 || port > 0xffff) {
      throw new SetupException("GDB's port must be from 0 to 65535, not " + port + "; try 1234");
    }
    for (int attempt = 1; ; attempt++) {
      GdbServer server = new GdbServer();
      try {
        server.bind(host, port);
        return server;
      } catch (IOException e) {
        server.close();
        // A port that is free for IPv4 may be taken for IPv6.
        if (port != 0 || attempt == FREE_PORT_ATTEMPTS || e instanceof UnknownHostException) {
          throw new SetupException(refusal(host, port, e));
        }
      }
    }
  }

  private static String refusal(@Nullable String host, int port, IOException failure) {
    String place = "port " + port + (host == null ? "" : " of " + host);
    String cause = String.valueOf(failure.getMessage());
    return cause.contains("in use")
        ? place + " is in use; end the emulator that holds it, or give GDB another port"
        : "cannot listen for GDB on " + place + " (" + cause + "); choose another";
  }

  private void bind(@Nullable String host, int port) throws IOException {
    Set<InetAddress> addresses = new LinkedHashSet<>();
    for (String name : host == null ? List.of("127.0.0.1", "::1") : List.of(host)) {
      addresses.addAll(List.of(InetAddress.getAllByName(name)));
    }
    for (InetAddress address : addresses) {
      if (listeners.isEmpty()) {
        bind(address, port);
      } else if (NetworkInterface.getByInetAddress(address) != null) {
        // Not every computer has IPv6.
        bind(address, port());
      }
    }
  }

  private void bind(InetAddress address, int port) throws IOException {
    ServerSocket listener = new ServerSocket();
    listeners.add(listener);
    listener.setReuseAddress(true);
    listener.bind(new InetSocketAddress(address, port));
  }

  public int port() {
    return listeners.get(0).getLocalPort();
  }

  List<SocketAddress> addresses() {
    return listeners.stream().map(ServerSocket::getLocalSocketAddress).toList();
  }

  /** Runs the guest to its end on this thread, while GDB comes and goes. */
  public Stop run(RunControl control, boolean waitAtStart) {
    Debuggee guest = new Debuggee(control);
    control.setHeld(waitAtStart);
    for (ServerSocket listener : listeners) {
      Thread thread = new Thread(() -> accept(listener, guest), "gdb-listener");
      thread.setDaemon(true);
      threads.add(thread);
      thread.start();
    }
    Stop stop = control.run(guest);
    guest.ended(stop);
    return stop;
  }

  private void accept(ServerSocket listener, Debuggee guest) {
    try {
      while (true) {
        Socket socket = listener.accept();
        if (seat.tryAcquire(HANDOVER_SECONDS, TimeUnit.SECONDS)) {
          client = socket;
          Thread thread = new Thread(() -> serve(socket, guest), "gdb-reader");
          thread.setDaemon(true);
          reader = thread;
          thread.start();
        } else {
          closeQuietly(socket);
        }
      }
    } catch (IOException | InterruptedException e) {
      // The server was closed.
    }
  }

  private void serve(Socket socket, Debuggee guest) {
    try (socket) {
      socket.setTcpNoDelay(true);
      Connection connection = new Connection(socket.getOutputStream());
      Commands commands = new Commands(guest, connection);
      try {
        relay(socket.getInputStream(), connection, commands, guest);
      } finally {
        guest.control.post(commands::closed);
      }
    } catch (IOException | InterruptedException e) {
      // A connection that breaks has ended, and that never harms the guest.
    } finally {
      seat.release();
    }
  }

  /** Hands over one packet at a time, so that a flood of them cannot fill memory. */
  private static void relay(
      InputStream in, Connection connection, Commands commands, Debuggee guest)
      throws IOException, InterruptedException {
    Semaphore handled = new Semaphore(0);
    byte[] buffer = new byte[Connection.PACKET_SIZE];
    for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
      for (String packet : connection.receive(buffer, count)) {
        guest.control.post(
            () -> {
              commands.handle(packet);
              handled.release();
            });
        handled.acquire();
      }
    }
  }

  @Override
  public void close() {
    listeners.forEach(GdbServer::closeQuietly);
    Socket socket = client;
    if (socket != null) {
      closeQuietly(socket);
    }
    threads.forEach(Thread::interrupt);
    Thread last = reader;
    if (last != null) {
      last.interrupt();
    }
  }

  private static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      // Nothing more was to be sent.
    }
  }
}
