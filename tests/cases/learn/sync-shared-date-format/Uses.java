package app;

import java.text.SimpleDateFormat;
import java.util.*;

class Uses {
    private static final SimpleDateFormat DAY = new SimpleDateFormat("yyyy-MM-dd");
    private static final SimpleDateFormat CLOCK = new SimpleDateFormat("HH:mm");
    private static final ThreadLocal<SimpleDateFormat> MINE = ThreadLocal.withInitial(() -> new SimpleDateFormat("HH:mm:ss"));

    String badConcatenated(String prefix) {
        return prefix + "-" + DAY.format(new Date()) + ".log";
    }

    String badOtherFormat(Date d) {
        synchronized (DAY) {
            return DAY.format(d) + " " + CLOCK.format(d);
        }
    }

    Object[] badParallel(List<Date> dates) {
        return dates.parallelStream().map(DAY::format).toArray();
    }

    String badFreshLock(Date d) {
        Object lock = new Object();
        synchronized (lock) {
            return CLOCK.format(d);
        }
    }

    List<String> okLoop(List<Date> dates) {
        List<String> out = new ArrayList<>();
        synchronized (DAY) {
            for (Date d : dates) {
                out.add(DAY.format(d));
            }
        }
        return out;
    }

    String okEachOwnLock(Date d) {
        String day;
        synchronized (DAY) {
            day = DAY.format(d);
        }
        synchronized (CLOCK) {
            return day + " " + CLOCK.format(d);
        }
    }

    String okQualified(Date d) {
        synchronized (Uses.DAY) {
            return d == null ? "never" : DAY.format(d);
        }
    }

    String okPrivateInstance(Date d) {
        SimpleDateFormat own = new SimpleDateFormat("yyyy");
        return own.format(d);
    }

    String okThreadLocal(Date d) {
        return MINE.get().format(d);
    }

    String okStringFormat(Date d) {
        return String.format("%tF", d);
    }
}
