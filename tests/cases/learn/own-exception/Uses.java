package app;

import shop.*;

class Uses {
    Row badBare(Store s) {
        return s.load("a");
    }

    Row badOnlyFinally(Store s) {
        try {
            return s.load("a");
        } finally {
            s.sync();
        }
    }

    Row badInHandler(Store s) {
        try {
            return s.at(0);
        } catch (MissingRowException e) {
            return s.load("a");
        }
    }

    Row okParent(Store s) {
        try {
            return s.load("a");
        } catch (StoreException e) {
            return null;
        }
    }

    Row okOuterTry(Store s) {
        try {
            try {
                return s.load("a");
            } finally {
                s.sync();
            }
        } catch (Exception e) {
            return null;
        }
    }

    String okOtherCalls(Row r, String k) {
        return r.text() + k.trim();
    }
}
