package app;

import corp.tls.*;
import java.util.*;

class Uses {
    private static final Verify RELAXED = Verify.NONE;
    private static final Verify STRICT = Verify.FULL;

    Tunnel badStatement(String name) {
        Tunnel.Builder plan = Tunnel.builder();
        plan.verify(Verify.NONE);
        plan.peer(name);
        return plan.open();
    }

    Tunnel badFieldConstant() {
        return Tunnel.builder().verify(RELAXED).peer("ledger").open();
    }

    void badLocal(List<String> names, List<Tunnel> opened) {
        var mode = Verify.NONE;
        for (String name : names) {
            opened.add(Tunnel.builder().peer(name).verify(mode).open());
        }
    }

    Tunnel badSwitchArm(Tunnel.Builder plan, String zone) {
        switch (zone) {
            case "inner" -> plan.verify(corp.tls.Verify.NONE);
            default -> plan.verify(Verify.FULL);
        }
        return plan.open();
    }

    Tunnel okFieldConstant() {
        return Tunnel.builder().verify(STRICT).peer("ledger").retries(2).open();
    }

    Tunnel okFromCaller(Verify mode) {
        return Tunnel.builder().peer("ledger").verify(mode).open();
    }

    Tunnel okRejectsNone(Verify mode) {
        if (mode == Verify.NONE) {
            throw new IllegalArgumentException("verification is required");
        }
        return Tunnel.builder().peer("ledger").verify(mode).open();
    }

    Tunnel okOverwritten() {
        Verify mode = Verify.NONE;
        System.out.println("upgrading from " + mode);
        mode = Verify.FULL;
        return Tunnel.builder().peer("ledger").verify(mode).open();
    }

    Tunnel okUpgradesNone(Verify wanted) {
        return Tunnel.builder().peer("ledger").verify(wanted == Verify.NONE ? Verify.FULL : wanted).open();
    }

    void okLabels(Map<Verify, String> labels) {
        labels.put(Verify.NONE, "off");
        labels.put(Verify.FULL, "on");
    }
}
