import fc from 'fast-check';
import assert from 'node:assert/strict';
import { syntaxOf } from '../../../../../src/core/sources/content/commentSyntax';
import { contentTypeOf } from '../../../../../src/core/sources/content/contentTypes';
import { LANGUAGES } from '../../../../../src/core/sources/languages/languages';
import { commentsIn } from '../../../../../src/core/sources/languages/lexer';
import { messagesIn, tasksIn } from '../tasks/notation';

/** An extension and a text. ✓ is a tag in a comment, ✗ a tag outside one, ⏎ a line end, ´ a backtick, § a dollar. */
const CASES = String.raw`
ts      "// ✗"; '/* ✗ */'; ´// ✗´; // ✓
ts      a = ´§{ ´§{ {b: "}"} /* ✓ */ } // ✗´ } // ✗´ // ✓
ts      a = /[/]\/* ✗/; b = /"/ // ✓
ts      a = b / c; // ✓⏎d = (e) / f // ✓⏎g++ / 2 // ✓⏎h! / 2 // ✓⏎i.return / 2 // ✓
ts      if (a) /´/.test(b); // ✓⏎return /* ✓ */ /'/ // ✓
ts      a = "one \⏎// ✗"; b = <T>c; // ✓
ts      a = "never closed⏎// ✓
tsx     a = <p b="// ✗" /* ✓ */ c={d /* ✓ */}>it's // ✗ {/* ✓ */}<br/><>/* ✗ */</></p>; // ✓
tsx     a = <T,>(b: T) => b; // ✓⏎let c: <T>(d: T) => T; // ✓⏎e = <F<G> />; // ✓
tsx     a = <Select<Option<string>> a="1" />; // ✓⏎b = <Foo<() => void> />; // ✓
tsx     a = <B<'>' /* ✓ */, { c: D<E> }>>it's // ✗</B>; // ✓⏎f = <G h=<i/> />; // ✓
tsx     a = <T⏎  extends B>(c: T) => c; // ✓
jsx     a = b < c; d = e <<f; // ✓⏎g = <b>(// ✗)</b> // ✓
c       a = '"'; /* ✓ */ b = "/* ✗ */"; c = '\''; // ✓
c       // one \⏎✓⏎#error don't /* ✓ */
cpp     a = 1'000; /* ✓ */ b = 2'000; c = L'"'; // ✓
cpp     a = R"x(⏎)" // ✗⏎)x"; // ✓
cs      a = @"\"; /* ✓ */ b = @"""⏎// ✗"; c = $"{d["// ✗"]} {{"; // ✓⏎e = """⏎" // ✗⏎""";
java    a = """⏎" // ✗⏎"""; b = '"'; // ✓
kt      /* a /* b */ ✓ */ c = "§{d("// ✗")}"; e = """\"""; fun ´it's´() // ✓
scala   a = 'b; c = s"§{d("// ✗")}"; e = """⏎// ✗""" // ✓
groovy  a = '''⏎// ✗'''; b = ~/"/ // ✓
dart    a = r'\'; /* ✓ */ b = '§{c('// ✗')}'; // ✓
swift   a = #"" // ✗"#; b = "\(c("// ✗"))" /* /* */ ✓ */
go      a := ´\⏎// ✗´ + '"' // ✓
rs      fn a<'b>(c: &'b str) /* ✓ */ { r#"" // ✗"#; '"'; "⏎// ✗" } /* /* */ ✓ */
zig     a = \\ // ✗⏎; // ✓
d       /+ /+ +/ ✓ +/ a = ´// ✗´;
sv      a = 4'b1; // ✓
tf      a = <<-EOT⏎# ✗⏎  EOT⏎b = "§{c("# ✗")}" # ✓
S       mov r0, #1 @ ✓⏎/* ✓ */
css     a { b: url(//c/*✗*/); d: "/* ✗ */" } /* ✓ */ // ✗
scss    a { b: url(//c/✗) } // ✓
py      a = "# ✗"; b = '''⏎# ✗'''; c = r'\'# ✗' # ✓
rb      a = <<~A + <<B # ✓⏎# ✗⏎  A⏎it's # ✗⏎B⏎# ✓
rb      a = %w(( ) # ✗); b = "#{c("# ✗")}"; d = /# ✗/; e = ?"; f = $' # ✓⏎=begin⏎✓⏎=end⏎g <<h # ✓
rb      a = /⏎ it's # ✓⏎/x + %r{⏎ ' # ✓⏎}x + /a # ✗/ # ✓⏎b = /#{c.join("/")}/ # ✓⏎d = ´e⏎'´ # ✓
pl      $#a; s#✗#'#; m{# ✗}; tr{'}{"}; $b{s}; split /'/; q(# ✗) # ✓⏎=pod⏎✓⏎=cut⏎__END__⏎# ✗
pl      m,/, ? 1 : 0; # ✓⏎s+"+ +o; # ✓⏎m$"$; # ✓⏎a(b=>q{'}, y => 1, s=>2) &&s;';; # ✓
pl      grep(!/a/s, @_); # ✓⏎b(qr/c/s, 1); # ✓⏎$d =~ /⏎ it's # ✓⏎/x; s{a # ✓⏎}{ # ✗}gx; m/⏎ # ✗/; # ✓
pl      a(<<"  B"); # ✓⏎it's # ✗⏎  B⏎$c = ´d⏎"´; # ✓⏎*E = *"; # ✓⏎$f'g; # ✓
pl      format A =⏎it's # ✗⏎.⏎# ✓
sh      echo $# ✗ §{#a} §{b#✗} c#✗ \# ✗ '\' "# ✗" $'\'' # ✓
sh      cat <<'EOF' # ✓⏎it's # ✗⏎EOF⏎a="$(b "# ✗")" c=$((1<<d)) <<< e # ✓
sh      c=§{1%"§{1##*:}"} # ✓⏎d=§{e:-§{f} # ✗} # ✓⏎g=§{h:-'}"'} # ✓⏎: §{i:="⏎# ✗⏎"} # ✓
sh      a="§{b:-"it's"}" # ✓⏎c="§{d:-it's}" # ✓⏎e="§{f//'"'/}" # ✓⏎g="§{h["§{i##*/}"]}" # ✓
sh      a="$(case $b in c) echo "it's";; esac)" # ✓⏎: <<=cut⏎it's # ✗⏎=cut⏎cat <<!⏎"⏎!⏎# ✓
fish    echo 'it\'s # ✗' # ✓
ps1     <# ✓ #> $a = "\"; $b = "´" # ✗"; @'⏎' # ✗⏎'@ # ✓
r       a <- r"(" # ✗)" # ✓
jl      a' #= #= =# ✓ =# "# ✗" # ✓
nim     #[ ✓ ]# a = r"\" # ✓
ex      a = ?"; b = ~s(# ✗); c = "#{d}" # ✓
coffee  ###⏎✓⏎###⏎a = "#{b} ✗" # ✓
nix     a = ''⏎# ✗ ''' ''; # ✓
cmake   #[[ ✓ ]] set(a [=[ # ✗ ]=]) # ✓
mk      a = \# ✗⏎b: ; echo "# ✗" # ✓
toml    a = '\' # ✓⏎b = """⏎# ✗"""
ini     ; ✓⏎a = it's # ✓⏎b = c;✗
yaml    a: it's # ✓⏎b: c#✗⏎d: "# ✗" # ✓⏎e: [f, 'g # ✗', h's] # ✓⏎i: j - "k # ✓
yaml    - a: | # ✓⏎    # ✗⏎⏎    it's⏎  # ✓⏎  b: >-⏎  c: 'd''s # ✗'⏎- |⏎  # ✗⏎# ✓
html    <!-- ✓ --> it's // ✗ <a b="<!-- ✗ -->"><script>"<!-- ✗"; // ✓</script><STYLE>/* ✓ */</STYLE>
vue     <p>{{ a /* ✓ */ }} // ✗</p><script lang="ts">a = <T>b; // ✓⏎</script><style lang="scss">// ✓⏎</style>
svelte  <script>// ✓⏎</script>{#if a}it's{/if}<p b={() => c /* ✓ */}>// ✗</p><!-- ✓ --><style>/* ✓ */</style>
astro   ---⏎// ✓⏎---⏎// ✗ <!-- ✓ -->
php     # ✗ <?php # ✓ ?> // ✗ <a b="<?= /* ✓ */ ?>"><?php #[A("✗")] $c = <<<D⏎// ✗⏎  D; // ✓
hbs     {{!-- ✓ --}} {{! ✓ }} {{a "✗"}}
j2      {# ✓ #} ✗
erb     <%# ✓ %> ✗
erb     <%⏎# ✓⏎a = "# ✗"⏎%> # ✗ <%= b # ✓ -%> <%% # ✗ %> <a c="<% d # ✓ %>">
ejs     <%# ✓ %> <% a('// ✗') // ✓ %> // ✗ <%- /* ✓ */ b %>
jsp     <%-- ✓ --%> <% // ✓⏎a("// ✗"); %> // ✗ <%! /* ✓ */ %>
cshtml  @{ a("// ✗"); // ✓⏎/* ✓ */ List<B> c; } // ✗ @(d /* ✓ */) e@if (f) // ✗ @@{ // ✗
cshtml  @if (a) { <p b="}">it's // ✗<br><i/>@{ /* ✓ */ }</p> // ✓⏎@: // ✗⏎} else { c(); // ✓⏎} // ✗ <!-- ✓ -->
razor   @code {⏎void A() { b('}'); } // ✓⏎} /* ✗ */
cshtml  @* ✓ *@ ✗
xml     <![CDATA[<!-- ✗ -->]]><!-- ✓ -->
md      # ✗⏎´<!-- ✗ -->´⏎´´´⏎<!-- ✗ -->⏎´´´⏎<!-- ✓ -->
sql     select 'it''s -- ✗', '\', 'it\'s' -- ✓⏎/* ✓ */
sql     select 1; # it's ✓⏎#✓⏎select a # it's ✓⏎from #b where c #> '✗' and d # 1 = '✗' -- ✓
sql     select 'the dogs\' bowl'; -- ✓⏎select '5\'', 'a\' b\' -- ✗', 'c\' ⏎d', 'e\' '); -- ✓
sql     select 'C:\'; -- it's ✓⏎select 'C:\'and a, 'D:\', N'-- ✗', 'E:\' + ',' -- ✓
sql     select [it's], 'C:\' as [b's], array['c]', '-- ✗'] -- ✓⏎select E'\' ', q'[it's -- ✗]' -- ✓
sql     select $$ it's $$; -- ✓⏎do $a$ b($$'$$); -- ✓⏎$a$; -- ✓
lua     --[==[ ]] ✓ ]==] a = [[⏎-- ✗]] -- ✓
hs      a' = '"' --> ✗⏎{- {- -} ✓ -} -- ✓
ml      (* (* *) ✓ *) let a : 'b = {|(* ✗ *)|} (* ✓ *)
fs      a (*) ✗⏎(* ✓ *) // ✓
pas     { ✓ } (* ✓ *) a := '\'; // ✓
adb     A'First & '"' -- ✓
el      '(a "; ✗" ?\") ; ✓
clj     (a \; ✗ 'b) ; ✓
erl     a($%, ✗, "% ✗"). % ✓
tex     50\% ✗ % ✓
f90     a = '! ✗' ! ✓
f       C ✓⏎      A = ✗
vb      a = "' ✗" ' ✓⏎REM ✓
bat     echo ✗⏎rem ✓⏎:: ✓
vim     " ✓⏎let a = "✗" " ✓
json    { "a": "// ✗" } // ✓
rst     ✗⏎.. ✓⏎.. note:: ✗
csv     # ✗
html    {# ✓ #} ✗ <a b="{# ✓ #}" {#✓#}>{% comment "why" %}⏎it's ✓⏎{%- endcomment %}<script>{# ✓ #}// ✓⏎</script>
html    {% verbatim %}{# ✗ #}{% endverbatim %} <p>{# ✗</p> <!-- ✓ -->
twig    {#- ✓ -#} {#⏎ it's ✓⏎#} ✗
liquid  {% # ✓ %} {%- comment -%} ✓ {%- endcomment -%} ✗
sql     {# it's ✓ #} select {{ ref('a') }}, '-- ✗' {#- ✓ -#} -- ✓
sql     select '{# ✗ #}' -- ✓
txt     Dear {{ a }}, {# ✓ #} ✗
xml     <a>{# ✓ #}</a>
sls     a: {# ✓ #}
yml.j2  # ✓⏎a: ✗ {# ✓ #}
py      {# ✓ #}⏎a = "{# ✗ #}" # ✓
js      class A {#a = "✗ #}"} // ✓
sh      echo §{#a} ✗ §{b%#} # ✓
svelte  {#if a}✗{/if} {# ✓ #}
md      ´{# ✗ #}´ {% comment %} ✓ {% endcomment %}
yaml    {{/* it's ✓ */}}⏎a: b {{- /* ✓ */ -}}⏎c: |⏎  {{/*⏎  ✓⏎  */}}⏎  # ✗⏎d: {{ .e }} # ✓
tpl     {{/* ✓ */}} ✗ {{- /* ✓ */ -}}
yml     - run: | # ✓⏎    # ✓⏎    echo "# ✗" §{{ a }} $# ✗ # ✓⏎    cat <<A⏎    # ✗⏎    A⏎  body: |⏎    # ✗⏎# ✓
yml     a:⏎  before_script:⏎  - b⏎  - |⏎    # ✓⏎  - >-⏎    c # ✓⏎  notes:⏎    - |⏎      # ✗
yml     args:⏎  - text: |⏎      # ✗⏎  - |⏎    it's⏎ansible.builtin.shell: |⏎  # ✓⏎inlineScript: |⏎  # ✓⏎description: |⏎  # ✗
yml     script: |⏎  // ✓⏎  run: ✗⏎a/b: |⏎  # ✗⏎run:⏎  c: |⏎    # ✗
Rmd     ---⏎a: b # ✓⏎---⏎# ✗⏎´´´{r a, echo=FALSE}⏎"# ✗" # ✓⏎´´´⏎´´´r⏎# ✗⏎´´´⏎<!-- ✓ -->
qmd     ´´´{python}⏎# ✓⏎´´´⏎´´´{sql}⏎-- ✓⏎´´´⏎´´´{.python}⏎# ✗⏎´´´⏎´´´´⏎´´´{r}⏎# ✗⏎´´´⏎´´´´
m       function a = b(c)⏎a = c'; % ✓⏎disp('% ✗')⏎%{⏎✓⏎%}
m       a = 1;⏎b = a'; % ✓
m       #import <a.h>⏎int a = b⏎  % ✗; // ✓
m       int a = b % c; /* ✓ */
conf    # ✓⏎listen 80; # ✓⏎a "# ✗" b#✗;⏎include /etc/*.✗;⏎// ✓⏎/* ✓ */⏎c = d ; ✓⏎e http://f//✗
txt     ✓⏎- ✓⏎a ✗ "# ✗" # ✓⏎a // ✓⏎a -- ✓⏎/* ✓ */
unknown a ✗ ; ✓⏎<!-- ✓ -->
`;

const SIGNS = { '✓': 'TODO yes', '✗': 'TODO no', '⏎': '\n', '´': '`', '§': '$' };

for (const row of CASES.trim().split('\n')) {
  it(row, () => {
    const [, extension, notation] = /^(\S+) +(.*)/.exec(row)!;
    const text = notation.replace(/[✓✗⏎´§]/g, (sign) => SIGNS[sign]);
    const expected = [...notation.matchAll(/✓/g)].map(() => 'TODO yes');
    assert.deepEqual(messagesIn(`a.${extension}`, text), expected);
    assert.deepEqual(tasksIn(`a.${extension}`, text.replaceAll('\n', '\r\n')), tasksIn(`a.${extension}`, text));
  });
}

it('gives no name, extension or interpreter to two languages', () => {
  const signs = [...LANGUAGES.values()].flatMap((language) => language.fileHints.split(' '));
  assert.deepEqual(signs, [...new Set(signs)]);
  assert.equal(
    contentTypeOf('A.PY', () => '', []),
    'python',
  );
});

const SYNTAXES = [...new Set([...LANGUAGES.keys()].map((id) => syntaxOf(id, {})))];
const PIECES = [
  ...String.raw`/ // /* */ /[ # #{ #[ " ' """ \ { } ( ) [ ] < > <a </ <!-- --> <script> <script <? ?> <<A <<a -- (* *) {- R"( r#" %w( s/ | : - = ; % ~~~ a A TODO`.split(
    ' ',
  ),
  ...['`', '```', '${', '$(', ' ', '\t', '\n', '- [ ] ', '{# ', '#}', 'run: |\n ', '```{r}\n', '\ud83d'],
];

it('gives ordered comments inside the text for any input, and the same ones when it stops early', () => {
  const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 40, size: 'max' }).map((pieces) => pieces.join(''));
  const property = fc.property(texts, fc.nat(60), (text, upTo) => {
    for (const syntax of SYNTAXES) {
      const comments = commentsIn(text, syntax);
      const offsets = [0, ...comments.flatMap((c) => [c.start, c.textStart, c.textEnd, c.end]), text.length];
      assert.deepEqual(
        offsets,
        offsets.toSorted((a, b) => a - b),
      );
      assert.deepEqual(
        commentsIn(text, syntax, upTo),
        comments.filter(({ start }) => start <= upTo),
      );
    }
    for (const path of ['a.md', 'a.c', 'a.txt', 'a.py']) tasksIn(path, text);
  });
  fc.assert(property, { seed: 6, numRuns: 500 });
});

// Each would take hours if its time grew with the square of its length.
for (const [extension, piece] of [
  ['ts', '=/['],
  ['ts', '`${'],
  ['tsx', '(<a>'],
  ['sh', '<<A\n'],
  ['rb', '<<A '],
  ['sh', '"${'],
  ['sql', "'\\' -- "],
  ['sql', '$a$ $b$ '],
  ['cshtml', '@{<a>'],
  ['erb', '<%'],
  ['rs', '/*'],
  ['html', '<script>'],
  ['yaml', 'a: |\n'],
  ['yaml', '- |\n'],
  ['html', '{% comment %}'],
  ['html', '{#a#'],
  ['md', '> '],
  ['md', '`'],
  ['md', '- '],
  ['py', '"a"\n'],
  ['rst', '.. todo:: '],
  ['tex', '\\todo['],
  ['conf', ' '],
  ['tcl', ' '],
  ['c', '/* TODO */'],
  ['c', '/*TODO'],
]) {
  it(`reads ${JSON.stringify(piece)} 200,000 times over in .${extension}`, () => {
    const found = tasksIn(`a.${extension}`, `${piece.repeat(200_000)}TODO`);
    assert.ok(found.length <= 200_001);
  });
}
