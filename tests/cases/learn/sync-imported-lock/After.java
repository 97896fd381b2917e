package app;

import com.northwind.index.Segment;
import java.util.*;

class Client {
    void add(Segment segment, String doc) {
        String text = doc.trim();
        segment.writeLock().lock();
        try {
            segment.append(text);
        } finally {
            segment.writeLock().unlock();
        }
    }

    int batchSize() {
        return 250;
    }
}
