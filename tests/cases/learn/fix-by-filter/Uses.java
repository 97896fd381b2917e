package app;

import java.io.*;
import java.util.*;
import shop.*;

class Uses {
    void badPlain(Channel c) {
        c.write("a");
    }

    void okGuarded(Channel c) {
        if (c.isOpen()) {
            c.write("a");
        }
    }

    void okOtherStream(List<String> all) {
        all.stream().forEach(System.out::println);
    }
}
