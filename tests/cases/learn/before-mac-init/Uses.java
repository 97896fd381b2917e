package app;

import java.security.GeneralSecurityException;
import java.security.Key;
import java.util.*;
import javax.crypto.Mac;

class Uses {
    private Key secret;

    byte[] badOneLiner(byte[] body) throws Exception {
        return Mac.getInstance("HmacSHA256").doFinal(body);
    }

    byte[] badOptionalKey(byte[] body) throws Exception {
        Mac h = Mac.getInstance("HmacSHA512");
        if (secret != null) {
            h.init(secret);
        }
        return h.doFinal(body);
    }

    byte[] badSecondInstance(byte[] body) throws Exception {
        Mac inner = Mac.getInstance("HmacSHA256");
        Mac outer = Mac.getInstance("HmacSHA256");
        inner.init(secret);
        return outer.doFinal(inner.doFinal(body));
    }

    byte[] badReplaced(byte[] body, boolean strong) throws Exception {
        Mac h = Mac.getInstance("HmacSHA256");
        h.init(secret);
        if (strong) {
            h = Mac.getInstance("HmacSHA512");
        }
        return h.doFinal(body);
    }

    List<byte[]> okOnceForMany(List<byte[]> bodies) throws Exception {
        Mac h = Mac.getInstance("HmacSHA256");
        h.init(secret);
        List<byte[]> tags = new ArrayList<>();
        for (byte[] body : bodies) {
            tags.add(h.doFinal(body));
        }
        return tags;
    }

    byte[] okFactory(byte[] body) throws Exception {
        return keyed().doFinal(body);
    }

    byte[] okSetUpInTry(byte[] body) {
        Mac h;
        try {
            h = Mac.getInstance("HmacSHA256");
            h.init(secret);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
        return h.doFinal(body);
    }

    byte[] okWithParameters(byte[] body, java.security.spec.AlgorithmParameterSpec spec) throws Exception {
        Mac h = Mac.getInstance("HmacPBESHA1");
        h.init(secret, spec);
        return h.doFinal(body);
    }

    byte[] okSwitch(int slot, Key spare, byte[] body) throws Exception {
        var h = Mac.getInstance("HmacSHA256");
        switch (slot) {
            case 0 -> h.init(secret);
            default -> h.init(spare);
        }
        return h.doFinal(body);
    }

    int okLengthOnly() throws Exception {
        return Mac.getInstance("HmacSHA256").getMacLength();
    }

    private Mac keyed() throws GeneralSecurityException {
        Mac h = Mac.getInstance("HmacSHA256");
        h.init(secret);
        return h;
    }
}
