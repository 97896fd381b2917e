package corp.people;

public interface LdapDirectory extends Directory {
    String baseDn();
}
