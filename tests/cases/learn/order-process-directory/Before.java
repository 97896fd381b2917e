package app;

import java.io.*;
import java.util.*;

class Client {
    int link(File buildDir, String object) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder("ld", object);
        builder.inheritIO();
        Process linker = builder.start();
        builder.directory(buildDir);
        return linker.waitFor();
    }
}
