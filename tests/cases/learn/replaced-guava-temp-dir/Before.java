package app;

import com.google.common.io.Files;
import java.io.File;
import java.io.IOException;
import java.util.*;

class Client {
    File scratch(String n) throws IOException {
        File d = Files.createTempDir();
        return new File(d, n);
    }

    List<String> formats() {
        return Arrays.asList("csv", "pdf");
    }
}
