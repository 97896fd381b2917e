package app;

import depot.*;
import java.util.*;

class Uses {
    private Conveyor main;

    void badSwitchArm(String command) {
        switch (command) {
            case "nudge": main.advance(1);
            break;
            case "run": if (!main.isJammed()) {
                main.advance(50);
            }
            break;
            default: break;
        }
    }

    void badFilterInverted(List<Conveyor> all) {
        all.stream().filter(c -> c.isJammed()).forEach(c -> c.advance(1));
    }

    void badSwapped(Conveyor current, Conveyor spare) {
        if (current.isJammed()) {
            return;
        }
        current = spare;
        current.advance(3);
    }

    void badEitherOr(ColdConveyor c, boolean urgent) {
        if (urgent || !c.isJammed()) {
            c.advance(c.temperature());
        }
    }

    void okFiltered(List<Conveyor> all) {
        all.stream().filter(c -> !c.isJammed()).forEach(c -> c.advance(1));
    }

    void okElse() {
        if (main.isJammed()) {
            System.err.println(main.id());
        } else {
            main.advance(2);
        }
    }

    void okPredicateHelper(Conveyor c) {
        if (canMove(c)) {
            c.advance(4);
        }
    }

    void okThrowingHelper(Conveyor c) {
        requireClear(c);
        c.advance(4);
    }

    void okBreak(ColdConveyor c, int n) {
        for (int i = 0; i < n; i++) {
            boolean stuck = c.isJammed();
            if (stuck) {
                break;
            }
            c.advance(1);
        }
    }

    void okComparedToFalse(Conveyor c) {
        if (c.isJammed() == false) {
            c.advance(1);
        }
    }

    private static boolean canMove(Conveyor c) {
        return c != null && !c.isJammed();
    }

    private static void requireClear(Conveyor c) {
        if (c.isJammed()) {
            throw new IllegalStateException(c.id());
        }
    }
}
