package app;

import corp.search.*;
import java.util.concurrent.locks.Lock;

class Client {
    void indexPage(Index<String> index, String url, String html) {
        String text = html.replaceAll("<[^>]*>", " ");
        String id = url.toLowerCase();
        index.writeLock().lock();
        try {
            index.add(id, text);
        } finally {
            index.writeLock().unlock();
        }
    }
}
