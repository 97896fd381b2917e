package app;

import java.io.*;
import java.util.*;

class Client {
    int link(File buildDir, String object) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder("ld", object);
        builder.inheritIO();
        builder.directory(buildDir);
        Process linker = builder.start();
        return linker.waitFor();
    }
}
