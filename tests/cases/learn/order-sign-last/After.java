package app;

import java.util.*;
import java.util.logging.Logger;
import paylane.wire.*;

class Client {
    private final Logger log = Logger.getLogger("wire");

    byte[] transfer(String keyId, String iban, long cents) {
        String amount = Long.toString(cents);
        Message message = new Message();
        message.header("to", iban);
        message.header("amount", amount);
        // The signature covers only the headers set so far.
        message.sign(keyId);
        byte[] bytes = message.encode();
        log.fine(() -> "encoded " + bytes.length + " bytes");
        return bytes;
    }
}
