package app;

import com.northwind.index.Segment;
import java.util.*;
import java.util.concurrent.locks.Lock;

class Uses {
    private Segment active;

    void badBatch(List<String> docs) {
        for (String doc : docs) {
            if (doc != null) {
                active.append(doc);
            }
        }
    }

    void badAfterUnlock(Segment seg, String doc) {
        seg.writeLock().lock();
        try {
            seg.append(doc);
        } finally {
            seg.writeLock().unlock();
        }
        seg.append("commit");
    }

    void badOtherSegment(Segment mirror, String doc) {
        active.writeLock().lock();
        try {
            mirror.append(doc);
        } finally {
            active.writeLock().unlock();
        }
    }

    void badReadLock(Segment seg, String doc) {
        seg.readLock().lock();
        try {
            seg.append(doc);
        } finally {
            seg.readLock().unlock();
        }
    }

    void okLockInLocal(Segment seg, String doc) {
        Lock guard = seg.writeLock();
        guard.lock();
        try {
            seg.append(doc);
        } finally {
            guard.unlock();
        }
    }

    void okWholeBatch(List<String> docs) {
        active.writeLock().lock();
        try {
            for (String doc : docs) {
                active.append(doc);
            }
        } finally {
            active.writeLock().unlock();
        }
    }

    void okPerSegment(List<Segment> all, String doc) {
        all.forEach(seg -> {
            seg.writeLock().lock();
            try {
                seg.append(doc);
            } finally {
                seg.writeLock().unlock();
            }
        });
    }

    boolean okEarlyReturn(String doc) {
        this.active.writeLock().lock();
        try {
            if (doc.isEmpty()) {
                return false;
            }
            active.append(doc);
            return true;
        } finally {
            this.active.writeLock().unlock();
        }
    }

    void okInterruptibly(Segment seg, String doc) throws InterruptedException {
        seg.writeLock().lockInterruptibly();
        try {
            seg.append(doc);
        } finally {
            seg.writeLock().unlock();
        }
    }

    void okBuilder(StringBuilder text, String doc) {
        text.append(doc.trim());
    }
}
