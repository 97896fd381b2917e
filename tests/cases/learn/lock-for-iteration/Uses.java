package app;

import java.util.*;
import shop.*;

class Uses {
    void badLoop(Form f) {
        for (String t : f.tags()) {
            t.length();
        }
    }

    void okLocked(Form f) {
        synchronized (f.tags()) {
            for (String t : f.tags()) {
                t.length();
            }
        }
    }

    void okOtherList(List<String> all) {
        for (String t : all) {
            t.length();
        }
    }
}
