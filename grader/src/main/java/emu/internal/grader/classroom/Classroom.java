package emu.internal.grader.classroom;

import emu.internal.grader.checkfile.CheckFile;
import emu.internal.grader.checkfile.Run;
import emu.internal.grader.judge.Grade;
import emu.internal.grader.judge.Grader;
import emu.internal.grader.judge.Logs;
import emu.internal.grader.judge.RunResult;
import emu.internal.machine.SetupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Grades hand-ins in parallel, and passes the grades on in order, holding only a few at a time. */
public final class Classroom {
  /** How far the others may get ahead of a slow hand-in. It bounds memory for any size of class. */
  private static final int MOST_GRADES_WAITING = 256;

  /** Follows the grading. */
  public interface Listener {
    /** One more hand-in is finished. Called on any thread, in any order. */
    void progressed();

    /** Called on the caller's thread, in the order of the list. */
    void graded(Grade grade) throws IOException;
  }

  private final CheckFile file;
  private final Logs logs;

  /** Refuses a check file whose mistakes would cost every student all their marks. */
  public Classroom(CheckFile file, Logs logs) throws SetupException {
    this.file = file;
    this.logs = logs;
    for (Run run : file.runs()) {
      String where = "run '" + run.name() + "' names ";
      for (Path path : run.machine().files()) {
        if (path.normalize().startsWith("..")
            || (path.isAbsolute() && path.equals(run.machine().image()))) {
          throw new SetupException(
              where + path + ", which is outside the hand-ins; give a path from a hand-in's top");
        } else if (path.isAbsolute() && !Files.isReadable(path)) {
          throw new SetupException(where + path + ", which cannot be read; correct the path");
        }
      }
    }
  }

  public void grade(List<Submission> handIns, int jobs, Listener listener)
      throws IOException, InterruptedException {
    Path scratch = Files.createTempDirectory("emu-grade-").toRealPath();
    Thread cleanUp = new Thread(() -> FileTrees.delete(scratch));
    Runtime.getRuntime().addShutdownHook(cleanUp);
    ExecutorService workers = Executors.newFixedThreadPool(jobs);
    try {
      Deque<Future<Grade>> waiting = new ArrayDeque<>();
      int started = 0;
      while (started < handIns.size() || !waiting.isEmpty()) {
        while (started < handIns.size() && waiting.size() < jobs + MOST_GRADES_WAITING) {
          Submission handIn = handIns.get(started);
          Path folder = scratch.resolve(Integer.toString(started++));
          waiting.add(workers.submit(() -> grade(handIn, folder, listener)));
        }
        listener.graded(waiting.remove().get());
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw new IllegalStateException(e);
    } finally {
      workers.shutdownNow();
      FileTrees.delete(scratch);
      Runtime.getRuntime().removeShutdownHook(cleanUp);
    }
  }

  private Grade grade(Submission handIn, Path scratch, Listener listener)
      throws IOException, InterruptedException {
    String name = handIn.name();
    try (Workspace workspace = new Workspace(file, scratch)) {
      Grader grader = new Grader(file, workspace.open(handIn.path()), true, logs.within(name));
      List<RunResult> runs = new ArrayList<>();
      for (Run run : file.runs()) {
        runs.add(grader.grade(run));
      }
      return new Grade(name, runs);
    } catch (SetupException e) {
      return Grade.ungraded(name, file, String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      return Grade.ungraded(name, file, "Java ran out of memory; grade again with fewer --jobs");
    } catch (RuntimeException | StackOverflowError e) {
      return Grade.ungraded(name, file, "internal error in emu; please report it: " + e);
    } finally {
      listener.progressed();
    }
  }
}
