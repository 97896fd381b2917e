package app;

import depot.*;
import java.util.*;
import java.util.concurrent.Executor;

class Uses {
    private LabelPrinter desk;

    void badFinallyOnly(String text) {
        try {
            desk.print(text);
        } finally {
            desk.feed();
        }
    }

    void badInHandler(LabelPrinter spare, String text) {
        try {
            desk.print(text);
        } catch (PaperOutException e) {
            spare.print(text);
        }
    }

    void badRunsLater(Executor pool, String text) {
        try {
            pool.execute(() -> desk.print(text));
        } catch (PaperOutException e) {
            System.err.println(e);
        }
    }

    void badUnrelatedCatch(List<String> texts) {
        for (String text : texts) {
            try {
                desk.print(text);
            } catch (IllegalArgumentException | ArithmeticException e) {
                System.err.println(text);
            }
        }
    }

    void okMultiCatch(String text) {
        try {
            desk.print(text);
        } catch (IllegalStateException | PaperOutException e) {
            System.err.println(e);
        }
    }

    void okSupertype(String text) {
        try {
            desk.print(text);
        } catch (RuntimeException e) {
            System.err.println(e);
        }
    }

    int okOuterTry(List<String> texts) {
        int done = 0;
        try {
            for (String text : texts) {
                try {
                    desk.print(text);
                } finally {
                    done++;
                }
            }
        } catch (PaperOutException e) {
            return -done;
        }
        return done;
    }

    void okInsideTask(Executor pool, String text) {
        pool.execute(() -> {
            try {
                desk.print(text);
            } catch (PaperOutException e) {
                System.err.println("refill");
            }
        });
    }

    void okTranslated(String text) throws java.io.IOException {
        try {
            desk.print(text);
        } catch (PaperOutException e) {
            throw new java.io.IOException(e);
        }
    }

    void okFeed() {
        desk.feed();
    }
}
