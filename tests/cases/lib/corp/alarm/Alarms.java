package corp.alarm;

public interface Alarms {
    void schedule(long at, Trigger trigger);
}
