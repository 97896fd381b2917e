package app;

import com.google.common.base.Stopwatch;
import java.util.*;
import java.util.concurrent.TimeUnit;

class Client {
    long time(Runnable task) {
        Stopwatch watch = Stopwatch.createStarted();
        task.run();
        return watch.elapsed(TimeUnit.MILLISECONDS);
    }
}
