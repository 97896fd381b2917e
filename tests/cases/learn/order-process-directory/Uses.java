package app;

import java.io.*;
import java.util.*;

class Uses {
    Process badOptionalDirectory(List<String> argv, File cwd) throws IOException {
        ProcessBuilder pb = new ProcessBuilder(argv);
        Process child = pb.start();
        if (cwd != null) {
            pb.directory(cwd);
        }
        return child;
    }

    void badAfterWaiting(String root) throws Exception {
        var make = new ProcessBuilder("make").redirectErrorStream(true);
        make.start().waitFor();
        make.directory(new File(root, "out"));
    }

    boolean badInsideTry(File scratch) {
        ProcessBuilder strip = new ProcessBuilder();
        strip.command("strip", "a.out");
        try {
            Process p = strip.start();
            strip.directory(scratch);
            return p.waitFor() == 0;
        } catch (IOException | InterruptedException e) {
            return false;
        }
    }

    List<Process> badPerModule(List<File> modules) throws IOException {
        List<Process> running = new ArrayList<>();
        for (File module : modules) {
            ProcessBuilder job = new ProcessBuilder("make", "all");
            running.add(job.start());
            job.directory(module);
        }
        return running;
    }

    Process okChain(File cwd) throws IOException {
        return new ProcessBuilder("ar", "t", "lib.a").directory(cwd).inheritIO().start();
    }

    Process okConditionalFirst(List<String> argv, File cwd) throws IOException {
        ProcessBuilder pb = new ProcessBuilder(argv);
        if (cwd != null) pb.directory(cwd);
        return pb.start();
    }

    File okGetterAfterStart(File cwd) throws IOException {
        ProcessBuilder pb = new ProcessBuilder("nm").directory(cwd);
        pb.start();
        return pb.directory();
    }

    void okSecondBuilder(File cwd) throws Exception {
        ProcessBuilder probe = new ProcessBuilder("cc", "--version");
        ProcessBuilder compile = new ProcessBuilder("cc", "main.c");
        probe.start().waitFor();
        compile.directory(cwd);
        compile.start().waitFor();
    }

    void okNewBuilderEachTime(List<File> modules) throws Exception {
        for (File module : modules) {
            ProcessBuilder job = new ProcessBuilder("make");
            job.directory(module);
            job.start().waitFor();
        }
    }

    int okDefaultDirectory() throws Exception {
        return new ProcessBuilder("true").start().waitFor();
    }
}
