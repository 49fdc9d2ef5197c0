cddl_macro::cddl!("name = tstr .regexp \"[a-\\\n   z]+\"");
cddl_macro::cddl!("list = [int,\nAuthor  Standards Track  [Page 7]\n\nRFC 9999  Title  May 2030\n tstr]");
cddl_macro::cddl!("<CODE BEGINS>\na = int\n<CODE ENDS>");
cddl_macro::cddl!("head = { 1 =&gt; int }");
cddl_macro::cddl!("head = {\n  name: tstr, // of the sender\n}");
cddl_macro::cddl!("/* A comment. */ a = int");
cddl_macro::cddl!("# Notes\n\n~~~ cddl\na = int\n~~~");
cddl_macro::cddl!("<rfc>\n<sourcecode type=\"cddl\">\na = int\n</sourcecode>\n</rfc>");
cddl_macro::cddl!("{ \"name\": \"Ada\" }");

fn main() {}
