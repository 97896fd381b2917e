import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;

class Settings {
    Properties load(File file) throws IOException {
        Properties settings = new Properties();
        InputStream in = new FileInputStream(file);
        settings.load(in);
        return settings;
    }

    Properties loadSafely(File file) throws IOException {
        Properties settings = new Properties();
        try (InputStream in = new FileInputStream(file)) {
            settings.load(in);
        }
        return settings;
    }
}
