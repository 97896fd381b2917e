package app;

import corp.search.*;
import java.util.concurrent.locks.Lock;
import java.util.*;

class Uses {
    private TextIndex articles;

    void badNoLock(Map<String, String> pages) {
        for (String id : pages.keySet()) {
            articles.add(id, pages.get(id));
        }
    }

    void badReadLock(Index<String> catalog, String id, String text) {
        catalog.readLock().lock();
        try {
            catalog.add(id, text);
        } finally {
            catalog.readLock().unlock();
        }
    }

    void badAfterUnlock(String id, String text) {
        Lock guard = articles.writeLock();
        guard.lock();
        try {
            System.out.println("indexing into " + articles.name());
        } finally {
            guard.unlock();
        }
        articles.add(id, text);
    }

    <D> void badOtherIndex(Index<D> live, Index<D> standby, String id, D doc) {
        live.writeLock().lock();
        try {
            standby.add(id, doc);
        } finally {
            live.writeLock().unlock();
        }
    }

    <D> void okLockInLocal(Index<D> catalog, String id, D doc) {
        Lock guard = catalog.writeLock();
        guard.lock();
        try {
            catalog.add(id, doc);
        } finally {
            guard.unlock();
        }
    }

    void okBatch(Map<String, String> pages) {
        articles.writeLock().lock();
        try {
            pages.forEach(articles::add);
        } finally {
            articles.writeLock().unlock();
        }
    }

    boolean okTryLock(String id, String text) {
        Lock guard = articles.writeLock();
        if (!guard.tryLock()) {
            return false;
        }
        try {
            articles.add(id, text);
            return true;
        } finally {
            guard.unlock();
        }
    }

    void okInterruptibly(Index<String> catalog, String id) throws InterruptedException {
        var guard = catalog.writeLock();
        guard.lockInterruptibly();
        try {
            catalog.add(id, "");
        } finally {
            guard.unlock();
        }
    }

    void okPerItem(List<String> ids) {
        for (String id : ids) {
            if (id.isEmpty()) {
                continue;
            }
            articles.writeLock().lock();
            try {
                articles.add(id, "pending");
            } finally {
                articles.writeLock().unlock();
            }
        }
    }

    void okListAdd(List<String> names) {
        names.add(0, articles.name());
    }
}
