package app;

import depot.*;
import java.util.*;
import java.util.concurrent.Executor;

class Uses {
    private final StockBook stock;

    Uses(StockBook stock) {
        this.stock = stock;
    }

    void badParallel(List<String> sold) {
        sold.parallelStream().forEach(sku -> stock.adjust(sku, -1));
    }

    void badOtherBook(StockBook from, StockBook to, String sku) {
        synchronized (from) {
            from.adjust(sku, -1);
            to.adjust(sku, 1);
        }
    }

    void badRunsOutsideLock(Executor pool, String sku) {
        synchronized (stock) {
            pool.execute(() -> stock.adjust(sku, 1));
        }
    }

    void badUndoInHandler(String sku, Runnable ship) {
        try {
            synchronized (stock) {
                stock.adjust(sku, -1);
            }
            ship.run();
        } catch (RuntimeException e) {
            stock.adjust(sku, 1);
        }
    }

    void okThisQualified(String sku) {
        synchronized (this.stock) {
            stock.adjust(sku, 2);
        }
    }

    void okLocalCopy(String sku) {
        final StockBook b = stock;
        synchronized (b) {
            b.adjust(sku, 2);
        }
    }

    void okInsideTask(Executor pool, String sku) {
        pool.execute(() -> {
            synchronized (stock) {
                stock.adjust(sku, 1);
            }
        });
    }

    void okBothHeld(StockBook from, StockBook to, String sku) {
        synchronized (from) {
            synchronized (to) {
                from.adjust(sku, -1);
                to.adjust(sku, 1);
            }
        }
    }

    void okForEachUnderLock(Map<String, Integer> counts) {
        synchronized (stock) {
            counts.forEach((sku, n) -> stock.adjust(sku, n));
        }
    }

    void okHelperUnderLock(String sku) {
        synchronized (stock) {
            takeOne(sku);
        }
    }

    private void takeOne(String sku) {
        stock.adjust(sku, -1);
    }
}
