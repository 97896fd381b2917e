package app;

import com.google.common.io.Files;
import java.io.File;
import java.io.IOException;
import java.util.*;

class Client {
    File scratch(String name) throws IOException {
        File directory = java.nio.file.Files.createTempDirectory("export").toFile();
        System.out.println("scratch in " + directory);
        return new File(directory, name);
    }

    List<String> formats() {
        return Arrays.asList("csv", "pdf", "ods");
    }
}
