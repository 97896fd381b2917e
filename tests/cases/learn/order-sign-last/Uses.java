package app;

import java.util.*;
import paylane.wire.*;

class Uses {
    byte[] badInChain(String key) {
        return new Message().header("type", "ping").sign(key).header("nonce", "1").encode();
    }

    byte[] badExtrasAfterwards(String key, Map<String, String> extras) {
        SepaMessage debit = new SepaMessage();
        debit.mandate("M-1");
        debit.sign(key);
        for (Map.Entry<String, String> extra : extras.entrySet()) {
            debit.header(extra.getKey(), extra.getValue());
        }
        return debit.encode();
    }

    byte[] badThroughAlias(Message draft, String key, int attempt) {
        draft.sign(key);
        Message outgoing = draft;
        if (attempt > 1) {
            outgoing.header("retry", String.valueOf(attempt));
        }
        return outgoing.encode();
    }

    byte[] badSignedOnOneBranch(String key, boolean production) {
        Message status = new Message();
        if (production) {
            status.sign(key);
        }
        status.header("type", "status");
        return status.encode();
    }

    byte[] okChain(String key) {
        return new Message().header("type", "ping").header("nonce", "1").sign(key).encode();
    }

    byte[] okReferenceFirst(String key, Map<String, String> extras) {
        SepaMessage debit = new SepaMessage();
        extras.forEach(debit::header);
        debit.sign(key);
        return debit.encode();
    }

    Message okSignsAndLeaves(Message draft, String key, boolean complete) {
        if (complete) {
            draft.sign(key);
            return draft;
        }
        draft.header("state", "draft");
        return draft;
    }

    List<byte[]> okBatch(List<Message> pending, String key) {
        List<byte[]> wire = new ArrayList<>();
        for (Message each : pending) {
            each.header("batch", "eod");
            each.sign(key);
            wire.add(each.encode());
        }
        return wire;
    }

    byte[] okEnvelope(String key) {
        Message inner = new Message().header("op", "refund").sign(key);
        Message outer = new Message();
        outer.header("body", Base64.getEncoder().encodeToString(inner.encode()));
        return outer.sign(key).encode();
    }

    byte[] okSignHelper(String key) {
        Message note = new Message();
        note.header("type", "note");
        return finish(note, key);
    }

    private static byte[] finish(Message m, String key) {
        return m.sign(key).encode();
    }
}
