package app;

import java.io.*;
import shop.*;

class Uses {
    int badWrapped(File f) throws IOException {
        return new BufferedInputStream(new FileInputStream(f)).read();
    }

    int okWrapped(File f) throws IOException {
        try (InputStream in = new BufferedInputStream(new FileInputStream(f))) {
            return in.read();
        }
    }

    int okQuietly(File f) throws IOException {
        InputStream in = new FileInputStream(f);
        try {
            return in.read();
        } finally {
            try {
                in.close();
            } catch (IOException e) {
                e.printStackTrace();
            }
        }
    }
}
