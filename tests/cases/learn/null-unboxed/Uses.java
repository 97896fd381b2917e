package app;

import shop.*;

class Uses {
    boolean badCompared(Message m) {
        return m.retries() > 3;
    }

    String badCalled(Message m) {
        return m.retries().toString();
    }

    Integer okBoxed(Message m) {
        return m.retries();
    }

    String okConcatenated(Message m) {
        return "tries: " + m.retries();
    }
}
