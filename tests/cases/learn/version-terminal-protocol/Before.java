package app;

import java.util.*;
import paylane.pos.*;

class Client {
    void checkout(Terminal terminal, List<Long> items) {
        long total = 0;
        for (long price : items) {
            total += price;
        }
        terminal.show("Total " + total);
        terminal.promptTip(15);
        terminal.charge(total);
    }
}
