package app;

import shop.*;

class Uses {
    void badSync(Store s) {
        s.sync();
    }

    void okDeclared(Store s) throws StoreException {
        s.sync();
    }

    void okRuntime(Store s) {
        try {
            s.sync();
        } catch (RuntimeException e) {
            throw new IllegalStateException(e);
        }
    }

    Row okOtherCall(Store s) {
        return s.at(0);
    }
}
