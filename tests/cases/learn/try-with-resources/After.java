package app;

import java.io.*;
import shop.*;

class Client {
    int first(File f) throws IOException {
        try (InputStream in = new FileInputStream(f)) {
            return in.read();
        }
    }
}
