package app;

import shop.*;

class Uses {
    private Gate gate;
    void badField(Store s) {
        gate.acquire();
        s.sync();
        gate.release();
    }

    void badNever(Gate g, Store s) {
        g.acquire();
        s.sync();
    }

    void badGap(Gate g, Store s) {
        g.acquire();
        s.sync();
        try {
            s.size();
        } finally {
            g.release();
        }
    }

    void okField(Store s) {
        this.gate.acquire();
        try {
            s.sync();
        } finally {
            gate.release();
        }
    }

    void okInsideTry(Gate g, Store s) {
        try {
            g.acquire();
            s.sync();
        } finally {
            g.release();
        }
    }

    void okConditional(Gate g, Store s, boolean shared) {
        if (shared) {
            g.acquire();
        }
        try {
            s.sync();
        } finally {
            if (shared) {
                g.release();
            }
        }
    }

    void okFlag(Gate g, Store s) {
        boolean held = false;
        try {
            g.acquire();
            held = true;
            s.sync();
        } finally {
            if (held) {
                g.release();
            }
        }
    }
}
