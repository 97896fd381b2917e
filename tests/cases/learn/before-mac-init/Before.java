package app;

import java.security.GeneralSecurityException;
import java.security.Key;
import java.util.*;
import javax.crypto.Mac;

class Client {
    byte[] sign(Key key, byte[] b) throws GeneralSecurityException {
        Mac m = Mac.getInstance("HmacSHA256");
        return m.doFinal(b);
    }
}
