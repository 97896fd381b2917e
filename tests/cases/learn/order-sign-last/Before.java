package app;

import java.util.*;
import paylane.wire.*;

class Client {
    byte[] transfer(String key, String iban, long cents) {
        Message m = new Message();
        m.header("to", iban);
        m.sign(key);
        m.header("amount", "" + cents);
        return m.encode();
    }
}
