package app;

import java.util.*;
import java.util.concurrent.*;

class Uses {
    private final CountDownLatch warmedUp = new CountDownLatch(1);

    boolean badAssumesSuccess(long millis) {
        try {
            warmedUp.await(millis, TimeUnit.MILLISECONDS);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    int badFanOut(Executor pool, List<Runnable> passes) throws InterruptedException {
        var remaining = new CountDownLatch(passes.size());
        for (Runnable pass : passes) {
            pool.execute(() -> {
                try {
                    pass.run();
                } finally {
                    remaining.countDown();
                }
            });
        }
        remaining.await(2, TimeUnit.MINUTES);
        return passes.size();
    }

    Callable<String> badInTask(Map<String, CountDownLatch> modules, Map<String, String> output) {
        return () -> {
            modules.get("core").await(10, TimeUnit.SECONDS);
            return output.get("core");
        };
    }

    void badSecondWait(CountDownLatch parsed, CountDownLatch checked, Runnable emit) throws InterruptedException {
        if (parsed.await(5, TimeUnit.SECONDS)) {
            checked.await(5, TimeUnit.SECONDS);
            emit.run();
        }
    }

    void okUntimed(Runnable next) throws InterruptedException {
        warmedUp.await();
        next.run();
    }

    boolean okReturned(long millis) throws InterruptedException {
        return warmedUp.await(millis, TimeUnit.MILLISECONDS);
    }

    void okProgressLoop(CountDownLatch jobs) throws InterruptedException {
        while (!jobs.await(1, TimeUnit.SECONDS)) {
            System.out.println(jobs.getCount() + " left");
        }
    }

    String okFlagAcrossTry(CountDownLatch jobs) {
        boolean finished = false;
        try {
            finished = jobs.await(9, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return finished ? "done" : "incomplete";
    }

    boolean okAccumulated(List<CountDownLatch> stages) throws InterruptedException {
        boolean all = true;
        for (CountDownLatch stage : stages) {
            all &= stage.await(3, TimeUnit.SECONDS);
        }
        return all;
    }

    void okBarrierThrowsOnTimeout(CyclicBarrier round) throws Exception {
        round.await(4, TimeUnit.SECONDS);
    }
}
