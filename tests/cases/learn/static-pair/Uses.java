package app;

import shop.*;

class Uses {
    void badNever(Store s) {
        Trace.enter("a");
        s.size();
    }

    void okFinally(Store s) {
        Trace.enter("a");
        try {
            s.size();
        } finally {
            Trace.exit();
        }
    }

    void okUntraced(Store s) {
        s.sync();
    }
}
