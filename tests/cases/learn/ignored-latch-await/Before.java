package app;

import java.util.*;
import java.util.concurrent.*;

class Client {
    List<String> collect(CountDownLatch workersDone, Queue<String> diagnostics) throws InterruptedException {
        workersDone.await(30, TimeUnit.SECONDS);
        List<String> sorted = new ArrayList<>(diagnostics);
        Collections.sort(sorted);
        return sorted;
    }
}
