package app;

import shop.*;

class Uses {
    void badNone(Channel c) {
        c.write("a");
    }

    void badOtherState(Channel c) {
        if (c.state() == State.NEW) {
            c.write("a");
        }
    }

    void badWrongCase(Channel c) {
        switch (c.state()) {
            case BROKEN: c.write("a");
            break;
            default: break;
        }
    }

    void okEquals(Channel c) {
        if (State.READY.equals(c.state())) {
            c.write("a");
        }
    }

    void okLocal(Channel c) {
        State s = c.state();
        if (s == State.READY) {
            c.write("a");
        }
    }

    void okSwitch(Channel c) {
        switch (c.state()) {
            case READY -> c.write("a");
            default -> c.close();
        }
    }

    void okHelper(Channel c) {
        if (ready(c)) {
            c.write("a");
        }
    }

    private boolean ready(Channel c) {
        return c.state() == State.READY;
    }
}
