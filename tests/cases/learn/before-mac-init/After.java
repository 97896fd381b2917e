package app;

import java.security.GeneralSecurityException;
import java.security.Key;
import java.util.*;
import javax.crypto.Mac;

class Client {
    private static final String ALGORITHM = "HmacSHA256";

    byte[] sign(Key key, byte[] payload) throws GeneralSecurityException {
        Mac mac = Mac.getInstance(ALGORITHM);
        mac.init(key);
        byte[] tag = mac.doFinal(payload);
        System.out.println("signed " + payload.length + " bytes");
        return tag;
    }
}
