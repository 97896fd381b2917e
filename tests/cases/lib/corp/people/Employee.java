package corp.people;

public interface Employee {
    String email();

    String title();

    int grade();
}
