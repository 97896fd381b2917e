package app;

import corp.bus.*;
import java.util.*;

class Uses {
    private final Link<Integer> ticks = Link.to("clock");

    void badField() {
        ticks.connect();
        ticks.listen(System.out::println);
    }

    void badSubtype(String fingerprint, List<Listener<String>> handlers) {
        TlsLink<String> secure = new TlsLink<>();
        secure.pin(fingerprint);
        secure.connect();
        for (Listener<String> handler : handlers) {
            secure.listen(handler);
        }
    }

    void badConnectInBranch(Link<String> peer, boolean eager, Listener<String> handler) {
        if (eager) {
            peer.connect();
        }
        peer.listen(handler);
    }

    boolean badAfterTry(String name, Listener<String> handler) {
        Link<String> peer = Link.to(name);
        try {
            peer.connect();
        } catch (IllegalStateException refused) {
            return false;
        }
        peer.label(name);
        peer.listen(handler);
        return true;
    }

    void okSeveralListeners(List<Listener<Integer>> handlers) {
        handlers.forEach(ticks::listen);
        ticks.connect();
    }

    void okLabelAfterConnect(Link<String> peer, Listener<String> handler) {
        peer.listen(handler);
        peer.connect();
        peer.label("live");
    }

    void okReassigned(Listener<String> handler) {
        Link<String> peer = Link.to("a");
        peer.listen(handler);
        peer.connect();
        peer = Link.to("b");
        peer.listen(handler);
        peer.connect();
    }

    void okPerPeer(List<String> names, Listener<String> handler) {
        for (String name : names) {
            Link<String> peer = Link.to(name);
            peer.listen(handler);
            peer.connect();
        }
    }

    void okOptionalListener(Link<String> peer, Listener<String> handler) {
        if (handler != null) {
            peer.listen(handler);
        }
        peer.connect();
    }

    void okOtherLink(Link<String> control, Listener<Integer> handler) {
        control.connect();
        ticks.listen(handler);
        ticks.connect();
    }
}
