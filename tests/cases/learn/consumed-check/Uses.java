package app;

import shop.*;

class Uses {
    Row badBare(Store s) {
        return s.scan().next();
    }

    Row badSecond(Cursor c) {
        if (c.hasMore()) {
            c.next();
            return c.next();
        }
        return null;
    }

    void badDoWhile(Cursor c) {
        do {
            c.next();
        } while (c.hasMore());
    }

    void badCheckedOutsideLoop(Cursor c, int n) {
        if (c.hasMore()) {
            for (int i = 0; i < n; i++) {
                c.next();
            }
        }
    }

    void okWhile(Cursor c) {
        while (c.hasMore()) {
            c.next();
        }
    }

    void okGuardedDoWhile(Cursor c) {
        if (!c.hasMore()) {
            return;
        }
        do {
            c.next();
        } while (c.hasMore());
    }

    Row okTernary(Cursor c) {
        return c.hasMore() ? c.next() : null;
    }

    Row okAsserted(Cursor c) {
        assert c.hasMore();
        return c.next();
    }

    void okFor(Store s) {
        for (Cursor c = s.scan(); c.hasMore(); ) {
            c.next();
        }
    }

    void okFlagLoop(Cursor c) {
        boolean more = c.hasMore();
        while (more) {
            c.next();
            more = c.hasMore();
        }
    }

    void okBreak(Cursor c) {
        while (true) {
            if (!c.hasMore()) {
                break;
            }
            c.next();
        }
    }
}
