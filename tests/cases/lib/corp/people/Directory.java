package corp.people;

public interface Directory {
    Employee byBadge(String badge);

    Employee self();
}
