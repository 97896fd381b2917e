package app;

import com.google.common.io.Files;
import java.io.File;
import java.io.IOException;
import java.util.*;

class Uses {
    private File work;

    String badChained() {
        return Files.createTempDir().getAbsolutePath();
    }

    File badLazy() {
        if (work == null) {
            work = com.google.common.io.Files.createTempDir();
        }
        return work;
    }

    File badFallback(Optional<File> given) {
        return given.orElseGet(Files::createTempDir);
    }

    void badPerShard(int shards, boolean onDisk, List<File> out) {
        for (int i = 0; i < shards; i++) {
            out.add(onDisk ? Files.createTempDir() : work);
        }
    }

    java.nio.file.Path okPath() throws IOException {
        return java.nio.file.Files.createTempDirectory("shard");
    }

    File okWithParent() throws IOException {
        return java.nio.file.Files.createTempDirectory(work.toPath(), "job").toFile();
    }

    String okOtherGuavaCall(String name) {
        return Files.getFileExtension(name);
    }

    File okOwnMethodOfThatName() throws IOException {
        return createTempDir();
    }

    File okChild(String name) {
        return new File(work, name);
    }

    List<String> okUnrelatedEdit() {
        return Arrays.asList("csv", "pdf");
    }

    private File createTempDir() throws IOException {
        return java.nio.file.Files.createTempDirectory("own").toFile();
    }
}
