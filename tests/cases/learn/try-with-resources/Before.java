package app;

import java.io.*;
import shop.*;

class Client {
    int first(File f) throws IOException {
        InputStream in = new FileInputStream(f);
        return in.read();
    }
}
