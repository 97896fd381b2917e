package app;

import com.northwind.index.Segment;
import java.util.*;

class Client {
    void add(Segment s, String doc) {
        s.append(doc.trim());
    }

    int batchSize() {
        return 100;
    }
}
