<?php
/**
 * Plugin Name: sitehooks
 * Description: Loads your JavaScript hooks, and serves the changed copies of scripts that `sitehooks build` has made.
 *
 * Written by `sitehooks init`, and replaced when it runs again. It writes no file and nothing to the database.
 * To remove it, delete this file and the sitehooks folder beside it.
 */

namespace Sitehooks;

defined('ABSPATH') || exit;

/** Our folder, in wp-content. `init` writes the files at its top, and `build` those in built/. */
const FOLDER = 'mu-plugins/sitehooks';
const BUILT = FOLDER . '/built';
const FORMAT = 1;

add_action('wp_head', __NAMESPACE__ . '\start_page', PHP_INT_MIN);
add_action('admin_notices', __NAMESPACE__ . '\print_notice');

// What is on disk

/** Gives null for a file that is missing, damaged or of another release's format. */
function read_json($path) {
    $file = WP_CONTENT_DIR . "/$path";
    $data = is_readable($file) ? json_decode(preg_replace('/^\xEF\xBB\xBF/', '', file_get_contents($file)), true) : null;
    return ($data['format'] ?? null) === FORMAT ? $data : null;
}

/** It goes by content, since a deploy changes dates, and may change line ends. */
function fingerprint($file) {
    return is_file($file) && is_readable($file) ? hash('sha256', str_replace("\r\n", "\n", file_get_contents($file))) : '';
}

/** What the last build has left, or null if any file that its tags load is missing. */
function read_build() {
    $build = read_json(BUILT . '/manifest.json');
    foreach (array_merge($build['head'] ?? [], $build['footer'] ?? []) as $tag) {
        $path = explode('?', $tag['attributes']['src'] ?? '')[0];
        if ($path && !is_file(WP_CONTENT_DIR . '/' . BUILT . "/$path")) return null;
    }
    return $build;
}

/** The hook files as they are now: their folder's URL, each one's fingerprint, and the last change. Null if this server has no such folder. */
function find_hooks($path) {
    $roots = [ABSPATH => site_url(), dirname(WP_CONTENT_DIR) => dirname(content_url()), WP_CONTENT_DIR => content_url()];
    foreach ($roots as $root => $url) {
        if (!is_dir("$root/$path") || !is_readable("$root/$path")) continue;
        $files = [];
        $changed = filemtime("$root/$path");
        foreach (preg_grep('/^(init|pre|post)-hooks\.js$/i', scandir("$root/$path")) as $name) {
            $files[$name] = fingerprint("$root/$path/$name");
            $changed = max($changed, (int) @filemtime("$root/$path/$name"));
        }
        // A folder above the root has no URL.
        return ['url' => strpos($path, '..') === 0 ? null : "$url/" . as_url($path), 'files' => $files, 'changed' => $changed];
    }
    return null;
}

/** A deploy of mu-plugins/ alone leaves the server's hook files behind, and they must not take the new build's place. */
function is_older_than_build($hooks) {
    return $hooks['changed'] < filemtime(WP_CONTENT_DIR . '/' . BUILT . '/manifest.json');
}

/** Whether the copy is whole, and was made from the script that is there now. Modules that import each other stand or fall together. */
function is_current($path, $copies) {
    foreach ($copies as $each => $copy) {
        if ($each !== $path && !($copy['isLinked'] && $copies[$path]['isLinked'])) continue;
        if (fingerprint(WP_CONTENT_DIR . "/$each") !== $copy['original']) return false;
        if (fingerprint(WP_CONTENT_DIR . '/' . BUILT . "/$each") !== $copy['copy']) return false;
    }
    return true;
}

function as_url($path) {
    return implode('/', array_map('rawurlencode', explode('/', $path)));
}

/** As a browser resolves it. A plugin's own `plugins_url('../js/app.js', __FILE__)` keeps the dots. */
function path_of($url) {
    $steps = [];
    foreach (explode('/', rawurldecode((string) parse_url($url, PHP_URL_PATH))) as $step) {
        if ($step === '..') array_pop($steps);
        elseif ($step !== '.' && $step !== '') $steps[] = $step;
    }
    return '/' . implode('/', $steps);
}

// A visitor's page

/** The editors and some page builders call wp_head too, for their frames. */
function is_visitors_page() {
    $builders = ['elementor-preview', 'fl_builder', 'et_fb', 'bricks', 'ct_builder', 'vc_editable'];
    $is_for_editor = is_admin() || is_customize_preview() || defined('IFRAME_REQUEST')
        || (is_user_logged_in() && array_intersect($builders, array_keys($_GET)));
    $is_no_page = wp_doing_ajax() || defined('REST_REQUEST') || did_action('login_init')
        || (isset($GLOBALS['wp_query']) && (is_feed() || is_embed()));
    return apply_filters('sitehooks_enabled', !$is_for_editor && !$is_no_page);
}

function start_page() {
    if (did_action('wp_head') > 1 || !is_visitors_page()) return;
    $build = read_build();
    $setup = read_json(FOLDER . '/setup.json');
    $hooks = $build || $setup ? find_hooks(($build ?? $setup)['hooksFolder']) : null;
    $is_edited = $setup && isset($hooks['url']) && $hooks['files'] != ($build['hookFiles'] ?? null)
        && !($build && is_older_than_build($hooks));

    if ($is_edited) {
        print_unbuilt_tags($setup, $hooks, $build['head'][0]['attributes']['data-built'] ?? null);
    } elseif ($build) {
        $url = content_url(BUILT . '/');
        print_tags($build['head'], $url);
        add_action('wp_footer', function () use ($build, $url) { print_tags($build['footer'], $url); }, PHP_INT_MAX);
    }
    if ($build) serve_copies($build['copies']);
}

/** Until the next build, pages load the hook files as they are. `$knowledge` is what the last build knew of the hooked names. */
function print_unbuilt_tags($setup, $hooks, $knowledge) {
    $urls = [];
    foreach (['catch-up', 'addons'] as $name) {
        $path = FOLDER . "/$name.js";
        if (is_file(WP_CONTENT_DIR . "/$path")) $urls[$name] = content_url("$path?v={$setup['version']}");
    }
    foreach ($hooks['files'] as $name => $fingerprint) {
        $urls[strtolower($name)] = "{$hooks['url']}/$name?v=" . substr($fingerprint, 0, 10);
    }
    $ours = ['data-sitehooks' => 'build', 'data-cfasync' => 'false', 'type' => 'text/x-javascript', 'data-turbo-eval' => 'false'];
    $told = array_filter(['data-built' => $knowledge, 'data-post-hooks' => $urls['post-hooks.js'] ?? null]);
    $tags = [['attributes' => $ours + $told, 'code' => $setup['bootstrap']]];
    foreach (['catch-up', 'addons', 'init-hooks.js', 'pre-hooks.js'] as $name) {
        if (isset($urls[$name])) $tags[] = ['attributes' => $ours + ['src' => $urls[$name]], 'code' => ''];
    }
    print_tags($tags, '');
    // catch-up.js reads the file from here, if the visitor acts before it has run.
    if (isset($urls['post-hooks.js'])) {
        printf('<link rel="preload" as="script" href="%1$s#ahead" data-post-hooks="%1$s">', esc_url($urls['post-hooks.js']));
    }
}

/** WordPress's own functions would change the code, and so its hash. Their filters are where a CSP plugin adds its nonce. */
function print_tags($tags, $url) {
    foreach ($tags as $tag) {
        $attributes = $tag['attributes'];
        if (isset($attributes['src'])) $attributes['src'] = $url . $attributes['src'];
        $attributes = isset($attributes['src'])
            ? apply_filters('wp_script_attributes', $attributes)
            : apply_filters('wp_inline_script_attributes', $attributes, $tag['code']);
        echo '<script';
        foreach ($attributes as $name => $value) {
            if ($value !== false) printf(' %s="%s"', esc_attr($name), htmlspecialchars((string) $value, ENT_QUOTES, 'UTF-8'));
        }
        echo '>', $tag['code'], '</script>';
    }
}

/** Only the URL in the page changes. The script stays registered under its own, by which WordPress finds its translations. */
function serve_copies($copies) {
    $served = [];
    $swap = function ($src) use ($copies, &$served) {
        $asked = is_string($src) ? path_of($src) : '';
        foreach ($copies as $path => $copy) {
            // Any host will do, since a CDN may have the script.
            $tail = '/' . basename(content_url()) . "/$path";
            $is_asked = $asked === "/$path" || substr($asked, -strlen($tail)) === $tail;
            if (!$is_asked || !is_current($path, $copies)) continue;
            $url = content_url(BUILT . '/' . as_url($path) . "?v={$copy['version']}");
            $served[$url] = $path;
            // The copy gives its tag this URL back. A fragment of the site's own may be a sign to another plugin.
            list($address) = explode('#', $src);
            return $url . ($copy['isModule'] ? '' : '#' . rawurlencode(html_entity_decode($address))) . strstr($src, '#');
        }
        return $src;
    };
    add_filter('script_loader_src', $swap, PHP_INT_MAX);
    add_filter('script_module_loader_src', $swap, PHP_INT_MAX);

    // A browser would refuse the copy if its tag had the original's hash.
    add_filter('script_loader_tag', function ($tag) use (&$served) {
        foreach (is_string($tag) && strpos($tag, 'integrity') ? $served : [] as $url => $path) {
            foreach (strpos($tag, $url) ? ['sha256', 'sha384', 'sha512'] : [] as $algorithm) {
                $old = base64_encode(hash_file($algorithm, WP_CONTENT_DIR . "/$path", true));
                $new = base64_encode(hash_file($algorithm, WP_CONTENT_DIR . '/' . BUILT . "/$path", true));
                $tag = str_replace($old, $new, $tag);
            }
        }
        return $tag;
    }, PHP_INT_MAX);
}

// The admin's notice

/** `$package` is as themes/shop. On a network, another site may be the one that has it. */
function is_inactive($package) {
    if (is_multisite() || !preg_match('#^(themes|plugins)/#', $package)) return false;
    $active = ['themes/' . get_stylesheet(), 'themes/' . get_template()];
    foreach ((array) get_option('active_plugins') as $plugin) $active[] = "plugins/$plugin";
    return !preg_grep('#^' . preg_quote($package, '#') . '(/|$)#', $active);
}

/** Each reason why a hook may not be running, as a sentence. */
function find_faults() {
    $build = read_build();
    if (!$build) return ['There is no build yet, or a part of it is missing, so only hooks on global functions can run.'];
    $faults = [];
    $hooks = find_hooks($build['hooksFolder']);
    if ($hooks && $hooks['files'] != $build['hookFiles']) {
        $faults[] = is_older_than_build($hooks)
            ? "The hook files in {$build['hooksFolder']}/ differ from the last build's and are older, so they do not run. Deploy that folder too, or remove it from this server."
            : "The hook files in {$build['hooksFolder']}/ have changed since the last build, so a new hook may not run.";
    }
    foreach ($build['copies'] as $path => $copy) {
        if (fingerprint(WP_CONTENT_DIR . "/$path") !== $copy['original']) {
            $faults[] = "$path has changed since the last build. Visitors get the original, so hooks on its functions may not run.";
        } elseif (fingerprint(WP_CONTENT_DIR . '/' . BUILT . "/$path") !== $copy['copy']) {
            $faults[] = "The copy of $path is missing or damaged. Visitors get the original, so hooks on its functions may not run.";
        }
    }
    foreach ($build['definedIn'] as $name => $packages) {
        if (array_filter($packages, __NAMESPACE__ . '\is_inactive') === $packages) {
            $faults[] = "The hook on $name does not run, since $packages[0] is not active. Change or remove that hook.";
        }
    }
    return $faults;
}

function print_notice() {
    $faults = current_user_can('manage_options') ? find_faults() : [];
    if (!$faults) return;
    echo '<div class="notice notice-warning" id="sitehooks-notice"><p><strong>sitehooks: some hooks may not be running.</strong></p>';
    foreach ($faults as $fault) echo '<p>', esc_html($fault), '</p>';
    echo '<p>To build again, run <code>npx sitehooks build</code> in the WordPress folder. If you build on another machine, ';
    echo 'deploy <code>', esc_html(basename(WP_CONTENT_DIR) . '/' . FOLDER), '</code> afterwards.</p></div>';
}
